package io.kindred.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.opensearch.TestCluster;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job's {@code --opensearch}, on two real nodes, and on a stand-in that refuses to publish. */
class OpenSearchLoadTest {
  @TempDir Path root;
  private final List<String> requests = Collections.synchronizedList(new ArrayList<>());
  private final List<String> ids = Collections.synchronizedList(new ArrayList<>());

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

  @Test
  void aLoadThatCannotBePublishedIsAbandoned() throws IOException {
    LocalSpark spark = new LocalSpark(root);
    spark.write("a.smi", "CCO a", "CCN a", "CCS b", "CCF c");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/drugs";
      spark.assertFails("@out @a.smi --opensearch " + url, "the disk is full");
    } finally {
      server.stop(0);
    }
    assertEquals(List.of("a", "a#2", "b", "c"), ids.stream().sorted().toList());
    assertTrue(requests.get(requests.size() - 1).startsWith("DELETE /drugs-"), requests.toString());
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    requests.add(exchange.getRequestMethod() + " " + path);
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    if (path.equals("/drugs/_settings")) {
      reply(exchange, 404, "{\"error\": {\"type\": \"index_not_found_exception\"}}");
    } else if (path.endsWith("/_settings")) {
      reply(exchange, 403, "{\"error\": {\"reason\": \"the disk is full\"}}");
    } else if (path.endsWith("/_bulk")) {
      StringJoiner items = new StringJoiner(",", "{\"items\": [", "]}");
      for (String line : body.lines().filter(text -> text.contains("\"_id\"")).toList()) {
        ids.add(new ObjectMapper().readTree(line).at("/create/_id").asText());
        items.add("{\"create\": {\"status\": 201}}");
      }
      reply(exchange, 200, items.toString());
    } else {
      reply(exchange, 200, "{}");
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
