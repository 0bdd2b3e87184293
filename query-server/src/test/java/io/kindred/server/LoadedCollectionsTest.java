package io.kindred.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadedCollectionsTest {
  @TempDir Path folder;

  @Test
  void theLongestIdleIsUnloadedAndGoesOnWorking() {
    List<KindredCollection> all = new ArrayList<>();
    LoadedCollections loaded = new LoadedCollections(1);
    for (String name : List.of("a", "b", "c")) {
      TestServer.collection(folder.resolve(name), "CO " + name);
      KindredCollection collection = Internals.openForServing(folder.resolve(name));
      all.add(collection);
      loaded.use(collection);
      collection.info();
    }
    assertEquals(
        List.of(false, true, true), all.stream().map(one -> Internals.heapBytes(one) > 0).toList());
    KindredCollection idle = all.get(0);
    idle.index(IndexRequest.of().graph("n", Smiles.parse("N"), Metadata.EMPTY).build());
    assertEquals(2, idle.search(SearchRequest.of(Query.id("a")).build()).hits().size());
    assertEquals(List.of(), idle.check());
    all.forEach(KindredCollection::close);
  }

  @Test
  void aServerThatHasLostItsFolderIsAliveButNotReady() throws IOException {
    Path served = Files.createDirectory(folder.resolve("served"));
    try (TestServer http = new TestServer(served)) {
      http.get("/ready").ok();
      Files.delete(served);
      http.get("/health").ok();
      http.get("/ready").assertProblem(503, "cannot read");
    }
  }

  @Test
  void aCollectionThatIsUnloadedAllTheTimeNeverSeemsAbsent() {
    TestServer.collection(folder, "CO a");
    try (KindredCollection collection = Internals.openForServing(folder)) {
      CompletableFuture<Void> reads =
          CompletableFuture.runAsync(
              () ->
                  IntStream.range(0, 300)
                      .forEach(i -> assertTrue(collection.get("a").isPresent())));
      while (!reads.isDone()) {
        Internals.unload(collection);
      }
      reads.join();
    }
  }

  @Test
  void anEncoderIsDescribedAlikeWhetherLoadedOrNot() {
    TestServer.collection(folder, "CO a");
    try (KindredCollection collection = Internals.openForServing(folder)) {
      Metadata unloaded = collection.info().encoders().get(0).provenance();
      collection.search(SearchRequest.of(Query.id("a")).build());
      assertNotEquals(Metadata.EMPTY, unloaded);
      assertEquals(unloaded, collection.info().encoders().get(0).provenance());
    }
  }
}
