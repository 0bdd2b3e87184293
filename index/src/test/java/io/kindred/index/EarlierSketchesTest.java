package io.kindred.index;

import static io.kindred.index.Relation.Verdict.IDENTICAL;
import static io.kindred.index.Relation.Verdict.RELATED;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.input.Uploads;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.QueryResolver;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.index.search.SearchPlan;
import io.kindred.index.search.SearchPlanCodec;
import io.kindred.index.search.SnapshotView;
import io.kindred.index.store.Store;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Release 0.1.0 indexed these files of seeded weights, and read each packed or in part. */
class EarlierSketchesTest {
  private static final Map<String, Relation.Verdict> FILES =
      Map.of(
          "gptq.safetensors", IDENTICAL,
          "mlx.safetensors", IDENTICAL,
          "int8.onnx", IDENTICAL,
          "nf4.safetensors", RELATED,
          "bf16.npz", RELATED,
          "constants.onnx", RELATED);

  @TempDir Path temporary;
  private Path folder;

  @BeforeEach
  void unpack() throws IOException {
    folder = StoredFormatsTest.unpack("packed-1", temporary);
  }

  private SearchRequest request(String file) {
    return SearchRequest.of(Query.file(temporary.resolve(file))).candidates(1).k(1).build();
  }

  private static void assertFindsItself(String file, SearchResult found) {
    assertEquals(List.of(file), ids(found));
    Relation relation = found.hits().get(0).relation().orElseThrow();
    assertEquals(FILES.get(file), relation.verdict(), file);
    assertTrue(relation.score() > 0.9, file + " scores " + relation.score());
    assertTrue(found.warnings().toString().contains("indexing them again"), file);
  }

  @Test
  void eachFileFindsItsSketchBeforeAndAfterAReindex() throws IOException {
    try (KindredCollection collection = KindredCollection.open(folder)) {
      FILES.keySet().forEach(file -> assertFindsItself(file, collection.search(request(file))));
      collection.reindex(IndexRequest.of().train(false).build());
      FILES.keySet().forEach(file -> assertFindsItself(file, collection.search(request(file))));
    }
  }

  @Test
  void theSecondSketchReachesAShard() throws IOException {
    try (Store store = new Store(folder);
        CollectionView view = new SnapshotView(store.acquire())) {
      for (String file : FILES.keySet()) {
        SearchRequest request = request(file);
        SearchPlan plan =
            new SearchPlan(view.manifest(), request.query.resolver.resolve(view), request.options);
        SearchPlan sent = SearchPlanCodec.read(SearchPlanCodec.write(plan), view.manifest());
        assertFindsItself(file, view.search(sent, Deadline.NONE).toResult(plan, 0));
      }
    }
  }

  @Test
  void noSecondSketchIsMadeForAPlainFileOrANewCollection() throws IOException {
    Path packed = temporary.resolve("gptq.safetensors");
    Path plain = Files.createDirectory(temporary.resolve("plain")).resolve("plain.safetensors");
    try (Checkpoint model = CheckpointFiles.open(packed)) {
      SafetensorsWriter.write(plain, model.tensors(), Map.of());
    }
    assertEquals(Optional.empty(), Uploads.earlierSketch(Source.of(plain)));

    Path fresh = temporary.resolve("fresh");
    try (KindredCollection collection = KindredCollection.openOrCreate(fresh)) {
      collection.index(IndexRequest.of(plain).train(false).build());
    }
    try (Store store = new Store(fresh);
        CollectionView view = new SnapshotView(store.acquire())) {
      var query = (ResolvedQuery.OfModel) QueryResolver.read(Source.of(packed), view);
      assertEquals(Optional.empty(), query.earlier().get());
    }
  }
}
