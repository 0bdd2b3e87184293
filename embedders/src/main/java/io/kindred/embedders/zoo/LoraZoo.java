package io.kindred.embedders.zoo;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Writes {@link LoraAdapters}, and their classes' vectors as {@code class-vectors.csv}. */
final class LoraZoo implements Zoo {
  @Override
  public String name() {
    return "lora";
  }

  @Override
  public String description() {
    return "LoRA adapters of one image model, labelled with the class that each was taught";
  }

  @Override
  public void build(ZooSettings settings) {
    ZooFolder folder = new ZooFolder(settings);
    LoraAdapters adapters =
        new LoraAdapters(settings.loadImages(LoraAdapters.SIDE), settings.seed());
    folder.write(adapters::member);
    List<List<?>> rows = new ArrayList<>();
    adapters
        .classVectors()
        .forEach(
            (name, vector) ->
                rows.add(
                    ZooFolder.row(
                        name,
                        IntStream.range(0, vector.length).mapToObj(i -> vector[i]).toList())));
    folder.writeTable("class-vectors.csv", rows);
  }
}
