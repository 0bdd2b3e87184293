package io.kindred.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.remote.ClusterLoad;
import io.kindred.opensearch.TestCluster;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job's {@code --opensearch}, on two real nodes. */
class OpenSearchLoadTest {
  @TempDir Path root;
  private final AtomicInteger merges = new AtomicInteger();

  @Test
  void aRetriedLoadGivesTheEmbeddedHitsAndAFailedOneLeavesThemAlone() throws Exception {
    LocalSpark spark = new LocalSpark(root);
    List<String> molecules = new ArrayList<>(List.of("C1CC broken"));
    for (int i = 0; i < 60; i++) {
      molecules.add("C".repeat(1 + i % 15) + "NOSF".charAt(i / 15) + " m" + i % 50);
    }
    Path file = spark.write("a.smi", molecules.toArray(String[]::new));
    TestCluster cluster = TestCluster.get();
    URI url = cluster.url("drugs");
    String options = " --shards 3 --opensearch-shards 2 --opensearch " + url;

    // A task closes its rejections last, so this one is retried after it has sent its items.
    spark.fail("close", "rejected", 1);
    spark.submit("@out @a.smi" + options);
    assertEquals(List.of(), LocalSpark.names(root.resolve("faults")));
    spark.write("b.smi", "CCO a", "CCN b", "C1CC broken");
    spark.assertFails("@again @b.smi --strict" + options, "flaky://store/b.smi:3: ");
    assertEquals(1, cluster.send("GET", "_cat/indices/drugs*", "").body().lines().count());

    try (Twins twins =
        new Twins(KindredCollection.openOrCreate(root.resolve("embedded")), Internals.open(url))) {
      twins.embedded().index(IndexRequest.of(file).build());
      SearchRequest.Builder all = SearchRequest.of(Query.smiles("C")).mode(Mode.CONTAINS).all();
      assertEquals(60, twins.sameHits(all).size());
      assertEquals(
          10, twins.sameHits(SearchRequest.of(Query.smiles("CCCO")).mode(Mode.EDIT)).size());
    }
  }

  /** The proxy before the real nodes fails the last step, until the job has ended. */
  @Test
  void aLoadThatCannotBePublishedIsKeptForLater() throws Exception {
    LocalSpark spark = new LocalSpark(root);
    spark.write("a.smi", "CCO a", "CCN a", "CCS b", "CCF c");
    HttpServer proxy =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    proxy.createContext("/", this::pass);
    proxy.start();
    String failure;
    try {
      String line =
          "@out @a.smi --opensearch http://127.0.0.1:%d/kept"
              .formatted(proxy.getAddress().getPort());
      failure =
          assertThrows(InvocationTargetException.class, () -> spark.submit(line))
              .getCause()
              .getMessage();
    } finally {
      proxy.stop(0);
    }
    Matcher advice = Pattern.compile("kindred publish \\S+ (\\S+) --items 4 ").matcher(failure);
    assertTrue(advice.find(), failure);
    assertTrue(Files.exists(root.resolve("out/summary.json")));
    URI url = TestCluster.get().url("kept");
    ClusterLoad.publishKept(url, advice.group(1), 4, 0);
    assertEquals(4, Internals.open(url).info().items());
  }

  private void pass(HttpExchange exchange) throws IOException {
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    String target = exchange.getRequestURI().toString().substring(1);
    if (body.contains("is_write_index")) {
      reply(exchange, 500, "{}");
      return;
    }
    try {
      HttpResponse<String> answer =
          TestCluster.get().send(exchange.getRequestMethod(), target, body);
      // The first merge is the rehearsal's; the second outlasts the proxy's patience.
      boolean late = target.contains("_forcemerge") && merges.incrementAndGet() == 2;
      reply(exchange, late ? 504 : answer.statusCode(), answer.body());
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  private static void reply(HttpExchange exchange, int status, String json) throws IOException {
    byte[] bytes = json.getBytes(UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(bytes);
    }
  }
}
