package io.kindred.embedders.zoo;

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
    ZooFolder.writeVectors(settings.out().resolve("class-vectors.csv"), adapters.classVectors());
  }
}
