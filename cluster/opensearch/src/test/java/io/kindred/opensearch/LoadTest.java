package io.kindred.opensearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.remote.ClusterLoad;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.chem.Smiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class LoadTest {
  private static final ClusterLoad.Shards SHARDS = new ClusterLoad.Shards(2, 0);

  private final TestCluster cluster = TestCluster.get();
  @TempDir Path temporary;

  private Path folder(String name, IndexRequest.Builder items) {
    try (KindredCollection collection = KindredCollection.openOrCreate(temporary.resolve(name))) {
      collection.index(items.train(false).build());
    }
    return temporary.resolve(name);
  }

  private static void assertRefused(String words, Executable action) {
    String message = assertThrows(KindredException.class, action).getMessage();
    assertTrue(message.contains(words), message);
  }

  private static long count(KindredCollection collection) {
    return collection
        .search(SearchRequest.of(Query.smiles("C")).mode(Mode.CONTAINS).count().build())
        .total();
  }

  private static ClusterLoad shipped(ClusterLoad load) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(load);
    }
    return (ClusterLoad)
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  @Test
  void foldersShowOnlyWhenPublishedAndARetryAddsNothing() throws Exception {
    Path first = folder("a", Twins.molecules("a", 30));
    Path encoder = temporary.resolve("default.kenc");
    try (Stream<Path> encoders = Files.list(first.resolve("encoders"))) {
      Files.copy(encoders.findFirst().orElseThrow(), encoder);
    }
    Path second = folder("b", Twins.molecules("b", 20).encoder(encoder));

    ClusterLoad load = ClusterLoad.prepare(cluster.url("parts"), first, SHARDS);
    assertEquals(30, load.load(first, Progress.NONE));
    assertEquals(20, shipped(load).load(second, Progress.NONE));
    assertEquals(30, load.load(first, Progress.NONE));
    assertRefused("does not exist", () -> Internals.open(cluster.url("parts")));
    assertRefused("should hold 51 items, and holds 50", () -> load.publish(51));
    load.publish(50);
    load.publish(50);
    load.abandon();
    KindredCollection remote = Internals.open(cluster.url("parts"));
    assertEquals(50, count(remote));

    ClusterLoad abandoned = ClusterLoad.prepare(cluster.url("parts"), first, SHARDS);
    abandoned.load(first, Progress.NONE);
    abandoned.abandon();
    assertRefused("published or abandoned", () -> abandoned.load(second, Progress.NONE));
    assertEquals(50, count(remote));

    cluster.load(second, "parts", SHARDS);
    assertEquals(20, count(remote));
    assertEquals(1, cluster.send("GET", "_cat/indices/parts*", "").body().lines().count());
  }

  @Test
  void longIdsDeletedItemsAndEmptyShardsArrive() throws Exception {
    String longId = "é/?".repeat(300);
    IndexRequest.Builder items = IndexRequest.of().hnsw(true);
    List.of(longId, "gone")
        .forEach(id -> items.graph(id, Smiles.parseQuery("CCO"), Metadata.EMPTY));
    Path folder = folder("odd", items);
    try (KindredCollection embedded = KindredCollection.open(folder)) {
      embedded.delete(List.of("gone"));
    }
    KindredCollection remote = cluster.load(folder, "odd", SHARDS);
    for (Mode mode : List.of(Mode.CONTAINS, Mode.INSIDE, Mode.EDIT, Mode.SIMILAR)) {
      SearchResult result = remote.search(SearchRequest.of(Query.id(longId)).mode(mode).build());
      assertEquals(List.of(longId + "@0.0"), Twins.ranking(result));
      assertTrue(result.complete(), result.warnings().toString());
    }
  }

  @Test
  void anotherIndexAndFoldersThatDoNotFitAreRefused() throws Exception {
    Path graphs = folder("graphs", Twins.molecules("g", 10));
    cluster.send("PUT", "logs", "{\"settings\": {\"number_of_replicas\": 0}}");
    assertRefused(
        "other than a collection", () -> ClusterLoad.prepare(cluster.url("logs"), graphs, SHARDS));
    ClusterLoad load = ClusterLoad.prepare(cluster.url("mixed"), graphs, SHARDS);
    Path models = folder("models", IndexRequest.of().kind(Kind.MODELS));
    for (Path other : List.of(models, folder("other", Twins.molecules("o", 30)))) {
      assertRefused("its kind or its encoders differ", () -> load.load(other, Progress.NONE));
    }
    assertEquals(
        400,
        cluster.send("PUT", load.index() + "/_doc/1", "{\"item\": \"AAAAAAAA\"}").statusCode());
    assertEquals(400, cluster.send("POST", load.index() + "/_kindred", "{}").statusCode());
    load.abandon();
  }
}
