package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.RandomGraphs;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverloadTest {
  /** The edit distance of two large, unlike graphs, which no machine finishes. */
  private static String endless;

  @TempDir static Path folder;

  @BeforeAll
  static void fill() {
    TestServer.collection(folder.resolve("c"));
    Random random = new Random(1);
    try (KindredCollection collection = KindredCollection.open(folder.resolve("c"))) {
      collection.index(
          IndexRequest.of()
              .graph("g", RandomGraphs.dense(random, 40, 0.5), Metadata.EMPTY)
              .build());
    }
    endless =
        "{\"query\":{\"graph\":%s},\"mode\":\"edit\",\"timeoutMs\":1e9}"
            .formatted(JsonGraphs.toJson(RandomGraphs.dense(random, 40, 0.5)));
  }

  private static String head(String path, long length) {
    return "POST %s HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: %d\r\n\r\n"
        .formatted(path, length);
  }

  private static String reply(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/search", "/export"})
  void aFullQueueAnswers429UntilADisconnectStopsTheWork(String route) throws IOException {
    String quick = "{'query':{'id':'g'},'mode':'contains','timeoutMs':1}";
    try (TestServer http = new TestServer(folder, ApiKeys.NONE, 1, 2)) {
      try (Socket running = http.raw(head(C + route, endless.length()) + endless)) {
        TestServer.await(() -> http.metric("kindred_searches_active") == 1);
        http.json("POST", C + "/search", quick).assertProblem(429, "no worker free");
        // A refused request may give up its place only after its reply has gone out.
        TestServer.await(() -> http.metric("kindred_reads_active") == 1);
        try (Socket waiting = http.raw(head(C + route, endless.length()) + endless)) {
          TestServer.await(() -> http.metric("kindred_reads_active") == 2);
          TestServer.Reply refused = http.json("POST", C + "/search", quick);
          refused.assertProblem(429, "already has 2");
          assertEquals("1", refused.header("Retry-After"));
          http.get("/health").ok();
          http.json("DELETE", C + "/items/none", "").assertProblem(404, "no item");
        }
      }
      http.awaitNoReads();
      assertTrue(http.metric("kindred_searches_incomplete_total") >= 1);
      http.json("POST", C + "/search", quick).ok();
    }
  }

  @Test
  void aDeadlineStopsTheWork() {
    try (TestServer http = new TestServer(folder)) {
      assertFalse(
          http.json("POST", C + "/search", endless.replace("1e9", "50"))
              .ok()
              .get("complete")
              .asBoolean());
    }
  }

  @Test
  void shuttingDownFinishesWhatHasBegunAndRefusesTheRest(@TempDir Path own) throws Exception {
    TestServer.collection(own.resolve("c"));
    String item = "{\"id\":\"late\",\"smiles\":\"C\"}";
    TestServer http = new TestServer(own);
    try (Socket writing = http.raw(head(C + "/items", item.length()))) {
      TestServer.await(() -> http.metric("kindred_writes_active") == 1);
      CompletableFuture<?> closing = CompletableFuture.runAsync(http::close);
      TestServer.await(() -> http.get("/health").status() == 503);
      writing.getOutputStream().write(item.getBytes(UTF_8));
      assertTrue(reply(writing).contains("\"added\":1"));
      closing.get();
    }
    try (KindredCollection collection = KindredCollection.open(own.resolve("c"))) {
      assertEquals(List.of("late"), collection.delete(List.of("late")));
    }
  }

  @Test
  void whatIsTooLargeIsRefusedWithItsLimit() throws IOException {
    try (TestServer http = new TestServer(folder)) {
      for (String route : List.of("/search", "/items", "/jobs")) {
        // None of the body is ever sent.
        try (Socket claimed = http.raw(head(C + route, 1L << 40))) {
          assertEquals("HTTP/1.1 413", new String(claimed.getInputStream().readNBytes(12), UTF_8));
        }
      }
      Function<String, TestServer.Reply> search = body -> http.json("POST", C + "/search", body);
      search.apply("{'query':{'id':'g'},'k':100001}").assertProblem(400, "up to 100,000");
      search.apply("[".repeat(5000)).assertProblem(400, "nesting depth");
      search
          .apply("{'query':{'graph':{'nodes':[" + "1,".repeat(100_000) + "1]}}}")
          .assertProblem(400, "100,000 nodes and edges");
      search
          .apply("{'query':{'smarts':'" + "C".repeat(100_001) + "'}}")
          .assertProblem(400, "100,000 characters");
      search
          .apply("{'query':{'smarts':'" + "[$(".repeat(9000) + "C" + ")]".repeat(9000) + "'}}")
          .assertProblem(400, "SMARTS");
      search
          .apply("{'query':{'id':'g'},'filter':'" + "(".repeat(5000) + "'}")
          .assertProblem(400, "nests more than 64");
      http.json("POST", C + "/items", "[".repeat(5000), "Content-Type", "application/json")
          .assertProblem(400, "nesting depth");
    }
  }
}
