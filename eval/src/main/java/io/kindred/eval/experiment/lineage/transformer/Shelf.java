package io.kindred.eval.experiment.lineage.transformer;

import static java.util.Objects.requireNonNull;

import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Origin;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.checkpoint.binary.ScalarType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.lucene.util.IOUtils;

/**
 * A collection around one base: three fine-tunes 3% apart, a grandchild, a cousin, two strangers
 * and an adapter.
 */
final class Shelf implements AutoCloseable {
  /** A fine-tune is this far from the base, and so 3% from its siblings. */
  private static final double STEP = 0.03 / Math.sqrt(2);

  private final Map<String, Bert> models = new LinkedHashMap<>();
  private final KindredCollection collection;

  Shelf(Bert base, Bert cousin, Path folder, Random random) throws IOException {
    models.put("base", base);
    for (String name : List.of("a", "b", "c")) {
      models.put(name, WeightEdits.fineTune(base, STEP, random));
    }
    models.put("child-of-a", WeightEdits.fineTune(model("a"), 0.03, random));
    models.put("adapter", WeightEdits.adapter(base, random));
    Path files = Files.createDirectories(folder.resolve("models"));
    models.forEach((name, model) -> Derivation.write(model, files.resolve(name), ScalarType.F32));
    Derivation.write(cousin, files.resolve("cousin"), ScalarType.F32);
    for (String name : List.of("stranger-1", "stranger-2")) {
      Derivation.write(
          WeightEdits.fresh(base, any -> true, random), files.resolve(name), ScalarType.F32);
    }
    collection = KindredCollection.openOrCreate(folder.resolve("index"));
    collection.index(IndexRequest.of(files).strict(true).threads(1).build());
    IOUtils.rm(files);
  }

  Bert model(String name) {
    return requireNonNull(models.get(name));
  }

  /** A model's name, given its id. */
  static String nameOf(String id) {
    return id.replace(".safetensors", "");
  }

  List<Hit> kinOf(Path file) {
    return collection
        .search(
            SearchRequest.of(Query.file(file)).threads(1).timeout(Duration.ofMinutes(10)).build())
        .hits();
  }

  Origin originOf(Path file) {
    return collection.origin(Query.file(file), Duration.ofMinutes(10));
  }

  @Override
  public void close() {
    collection.close();
  }
}
