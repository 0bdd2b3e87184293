package io.kindred.opensearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import io.kindred.index.Internals;
import io.kindred.index.KindredCollection;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.remote.ClusterLoad;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.IOUtils;

/**
 * Two OpenSearch processes on the loopback address, shared by all tests. The first is the manager.
 */
public final class TestCluster {
  private static final String LOOPBACK = "127.0.0.1";
  private static final List<String> NODES = List.of("first", "second");
  private static final Duration LONGEST_START = Duration.ofMinutes(10);
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static final class Shared {
    static final TestCluster CLUSTER = new TestCluster();
  }

  private final Path folder;
  private final Distribution distribution;
  private final List<Process> processes = new ArrayList<>();
  private final int httpPort;

  private TestCluster() {
    try {
      folder = Files.createTempDirectory("kindred-opensearch");
      Runtime.getRuntime().addShutdownHook(new Thread(this::end));
      distribution = new Distribution(folder);
      int transportPort;
      try (ServerSocket http = freePort();
          ServerSocket transport = freePort()) {
        httpPort = http.getLocalPort();
        transportPort = transport.getLocalPort();
      }
      for (String node : NODES) {
        processes.add(distribution.start(node, settings(node.equals(NODES.get(0)), transportPort)));
      }
      awaitBothNodes();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  public static TestCluster get() {
    return Shared.CLUSTER;
  }

  private static ServerSocket freePort() throws IOException {
    return new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  }

  private List<String> settings(boolean first, int transportPort) {
    return List.of(
        "network.host: " + LOOPBACK,
        "http.port: " + (first ? httpPort : 0),
        "transport.port: " + (first ? transportPort : 0),
        "node.roles: " + (first ? "[cluster_manager, data]" : "[data]"),
        "discovery.seed_hosts: ['" + LOOPBACK + ":" + transportPort + "']",
        "cluster.initial_cluster_manager_nodes: [" + NODES.get(0) + "]",
        "cluster.routing.allocation.disk.threshold_enabled: false");
  }

  private void awaitBothNodes() throws IOException, InterruptedException {
    Deadline deadline = Deadline.after(LONGEST_START);
    while (!deadline.hasPassed() && processes.stream().allMatch(Process::isAlive)) {
      try {
        if (send("GET", "_cluster/health?wait_for_nodes=2&timeout=5s", "").statusCode() == 200) {
          return;
        }
      } catch (IOException notListeningYet) {
        Thread.sleep(500);
      }
    }
    fail("the nodes did not start:\n" + logs());
  }

  /** What both nodes have printed. */
  String logs() throws IOException {
    StringBuilder text = new StringBuilder();
    for (String node : NODES) {
      text.append(Files.readString(distribution.logOf(node)));
    }
    return text.toString();
  }

  public URI url(String path) {
    return URI.create("http://" + LOOPBACK + ":" + httpPort + "/" + path);
  }

  public HttpResponse<String> send(String method, String path, String body)
      throws IOException, InterruptedException {
    return send(method, url(path), body);
  }

  static HttpResponse<String> send(String method, URI url, String body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .header("Content-Type", "application/json")
            .build();
    return HTTP.send(request, HttpResponse.BodyHandlers.ofString());
  }

  /** Publishes a folder under a name, with every copy in place. */
  KindredCollection load(Path collection, String name, ClusterLoad.Shards shards)
      throws IOException, InterruptedException {
    ClusterLoad.loadWhole(collection, url(name), shards, Progress.NONE);
    HttpResponse<String> health =
        send("GET", "_cluster/health/" + name + "?wait_for_status=green&timeout=2m", "");
    assertEquals(200, health.statusCode(), health.body());
    return Internals.open(url(name));
  }

  /** Kills the node that no client talks to. */
  void killSecondNode() throws InterruptedException {
    processes.get(1).destroyForcibly().waitFor();
  }

  private void end() {
    try {
      for (Process process : processes) {
        process.destroyForcibly().waitFor();
      }
      IOUtils.rm(folder);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
