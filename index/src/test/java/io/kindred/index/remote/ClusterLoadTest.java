package io.kindred.index.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.search.CollectionView;
import io.kindred.index.store.MessageWriter;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A load's last steps, against a stand-in for a cluster behind a proxy. */
class ClusterLoadTest {
  private static final ClusterLoad.Shards SHARDS = new ClusterLoad.Shards(1, 0);

  @TempDir static Path folder;
  private HttpServer cluster;
  private URI url;
  private final List<String> requests = new CopyOnWriteArrayList<>();

  /** The status of the next requests whose path has this end; by default 200. */
  private final Map<String, Queue<Integer>> statuses = new ConcurrentHashMap<>();

  private final AtomicInteger pollsWhileMerging = new AtomicInteger();

  @BeforeAll
  static void index() {
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      collection.index(IndexRequest.of().file("m.smi", "CO a".getBytes(UTF_8)).build());
    }
  }

  @BeforeEach
  void start() throws IOException {
    cluster = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    cluster.createContext("/", this::answer);
    cluster.start();
    url = URI.create("http://127.0.0.1:" + cluster.getAddress().getPort() + "/drugs");
  }

  @AfterEach
  void stop() {
    cluster.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath().replaceAll("drugs-[0-9a-f]{8}", "INDEX");
    boolean switches =
        new String(exchange.getRequestBody().readAllBytes(), UTF_8).contains("is_write");
    requests.add(switches ? "switch" : exchange.getRequestMethod() + " " + path);
    int status =
        Objects.requireNonNullElse(statuses.getOrDefault(path, new ArrayDeque<>()).poll(), 200);
    String body = "{}";
    if (status == 403) {
      body = "{'error':{'reason':'no permissions for [cluster:monitor/health]'}}";
    } else if (path.equals("/drugs/_settings")) {
      status = 404;
      body = "{'error':{'type':'index_not_found_exception'}}";
    } else if (path.endsWith("/_bulk")) {
      body = "{'items':[{'create':{'status':201}}]}";
    } else if (path.endsWith("/merge")) {
      body =
          "{'_all':{'total':{'merges':{'current':%d}}}}"
              .formatted(pollsWhileMerging.getAndDecrement());
    } else if (path.endsWith("/_kindred")) {
      MessageWriter census = new MessageWriter();
      new Call.Count().writeAnswer(new CollectionView.Census(1, 0, List.of()), census);
      body = "{'answer':'" + Base64.getEncoder().encodeToString(census.toBytes()) + "'}";
    }
    byte[] bytes = body.replace('\'', '"').getBytes(UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(bytes);
    }
  }

  private long load() {
    return ClusterLoad.loadWhole(
        folder, url, SHARDS, (stage, done, total) -> pollsWhileMerging.set(1));
  }

  @Test
  void aMergeThatOutlastsTheProxyIsAwaited() {
    statuses.put("/INDEX/_forcemerge", new ArrayDeque<>(List.of(200, 504)));
    statuses.put("/_aliases", new ArrayDeque<>(List.of(200, 502)));
    assertEquals(1, load());
    int merge = requests.subList(0, requests.lastIndexOf("GET /INDEX/_stats/merge") + 2).size();
    assertEquals(
        List.of(
            "POST /INDEX/_forcemerge",
            "GET /INDEX/_stats/merge",
            "GET /INDEX/_stats/merge",
            "POST /INDEX/_forcemerge"),
        requests.subList(merge - 4, merge));
    assertEquals(2, Collections.frequency(requests, "switch"));
    assertFalse(requests.contains("DELETE /INDEX"), requests.toString());
  }

  @Test
  void aFinishedLoadIsKeptAndCanBePublishedLater() {
    statuses.put("/INDEX/_forcemerge", new ArrayDeque<>(List.of(200, 500)));
    String message = assertThrows(KindredException.class, this::load).getMessage();
    Matcher advice =
        Pattern.compile("kindred publish (\\S+) (\\S+) --items 1 --replicas 0$").matcher(message);
    assertTrue(advice.find(), message);
    assertFalse(requests.contains("DELETE /INDEX") || requests.contains("switch"));

    URI advised = URI.create(advice.group(1));
    assertThrows(
        KindredException.class, () -> ClusterLoad.publishKept(advised, advice.group(2), 2, 0));
    assertThrows(KindredException.class, () -> ClusterLoad.publishKept(advised, "logs", 1, 0));
    assertFalse(requests.contains("switch"));
    ClusterLoad.publishKept(advised, advice.group(2), 1, 0);
    assertEquals("switch", requests.get(requests.size() - 1));
  }

  @Test
  void aMissingPermissionShowsBeforeAnyItemIsSent() {
    statuses.put("/_cluster/health/INDEX", new ArrayDeque<>(List.of(403)));
    String message = assertThrows(KindredException.class, this::load).getMessage();
    assertTrue(message.contains("cluster:monitor/health"), message);
    assertTrue(requests.stream().noneMatch(request -> request.endsWith("_bulk")));
    assertEquals("DELETE /INDEX", requests.get(requests.size() - 1));
  }
}
