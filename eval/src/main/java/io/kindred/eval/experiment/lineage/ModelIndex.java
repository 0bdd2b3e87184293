package io.kindred.eval.experiment.lineage;

import io.kindred.index.IndexRequest;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import java.nio.file.Path;
import java.time.Duration;

/** Builds and asks a collection of models, as a user would. */
final class ModelIndex implements AutoCloseable {
  private final KindredCollection collection;

  /** Indexes the files that the request names into a new collection. */
  ModelIndex(Path folder, IndexRequest.Builder files) {
    collection = KindredCollection.openOrCreate(folder);
    try {
      collection.index(files.kind(Kind.MODELS).strict(true).threads(1).build());
    } catch (RuntimeException e) {
      collection.close();
      throw e;
    }
  }

  /** The query's ten closest kin. */
  SearchResult kinOf(Path query) {
    return collection.search(
        SearchRequest.of(Query.file(query))
            .mode(Mode.LINEAGE)
            .k(10)
            .threads(1)
            .timeout(Duration.ofMinutes(10))
            .build());
  }

  @Override
  public void close() {
    collection.close();
  }
}
