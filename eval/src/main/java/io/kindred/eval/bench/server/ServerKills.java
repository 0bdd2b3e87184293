package io.kindred.eval.bench.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.eval.experiment.Experiment;
import io.kindred.index.Mode;
import io.kindred.index.concurrent.Workers;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOUtils;

/** Kills the server of one collection while clients write to it, and audits each restart. */
final class ServerKills {
  /** When the server is killed. */
  enum Moment {
    WRITES,
    REINDEXING,
    MERGES
  }

  private static final int WRITERS = 3;
  private static final int FIXED_ITEMS = 200;

  private final Class<?> main;
  private final Path collection;
  private final Path log;
  private final Random random;
  private final List<Ledger> ledgers;

  ServerKills(Class<?> main, Path root, long seed, Experiment.Settings settings) {
    this.main = main;
    List<String> fixed = IntStream.range(0, FIXED_ITEMS).mapToObj(Ledger::molecule).toList();
    collection = Served.collection(root, fixed, settings);
    log = root.resolve("log");
    random = new Random(seed);
    ledgers = IntStream.range(0, WRITERS).mapToObj(i -> new Ledger(i, random.nextLong())).toList();
  }

  Path collection() {
    return collection;
  }

  /** Starts the server, counts the items that are not as it owes them, and kills it. */
  long auditAndKill(Moment moment) throws IOException {
    try (ServerProcess server = new ServerProcess(main, collection, log)) {
      long wrong = audit(server);
      kill(server, moment);
      return wrong;
    }
  }

  /** The audit of the last kill. */
  long audit() throws IOException {
    try (ServerProcess server = new ServerProcess(main, collection, log)) {
      return audit(server);
    }
  }

  int acknowledgements() {
    return ledgers.stream().mapToInt(Ledger::acknowledgements).sum();
  }

  private long audit(ServerProcess server) throws IOException {
    try (Client client = server.connect()) {
      Object everything = Map.of("query", Map.of("smiles", "C"), "mode", Mode.CONTAINS);
      List<JsonNode> hits = client.post(Client.COLLECTION + "/export", everything).jsonLines();
      long fixed = hits.stream().filter(hit -> hit.at("/metadata/owner").asInt() < 0).count();
      return Math.abs(FIXED_ITEMS - fixed)
          + ledgers.stream().mapToLong(ledger -> ledger.audit(hits)).sum();
    }
  }

  private void kill(ServerProcess server, Moment moment) throws IOException {
    int enough = acknowledgements() + WRITERS + random.nextInt(4 * WRITERS);
    List<Future<?>> writers = new ArrayList<>();
    for (Ledger ledger : ledgers) {
      Client connection = server.connect();
      writers.add(
          CompletableFuture.runAsync(
              () -> ledger.writeUntilKilled(connection), task -> Workers.daemon(task).start()));
    }
    try (server) {
      Served.await(() -> acknowledgements() >= enough || writers.stream().anyMatch(Future::isDone));
      try (Client client = server.connect()) {
        switch (moment) {
          case WRITES -> Served.pause(Duration.ofMillis(random.nextInt(100)));
          case REINDEXING -> awaitReindex(client);
          case MERGES -> Served.await(() -> isMerging(client));
        }
      }
    }
    IOUtils.applyToAll(writers, Workers::join);
  }

  /**
   * Changes what each item is indexed with, until a job is caught embedding the items or switching
   * over to them.
   */
  private void awaitReindex(Client client) throws IOException {
    String stage = random.nextBoolean() ? "embedding stored items" : "committing";

    Served.await(
        () -> {
          JsonNode latest = client.get("/v1/jobs").json().at("/jobs/0");
          String state = latest.path("state").asText("succeeded");
          if (state.equals("failed")) {
            throw new KindredException("a reindex failed: " + latest.path("detail").asText());
          } else if (state.equals("succeeded")) {
            boolean hnsw = client.get(Client.COLLECTION).json().path("hnsw").asBoolean();
            client
                .post(Client.COLLECTION + "/jobs", Map.of("type", "reindex", "hnsw", !hnsw))
                .json();
          }
          return state.equals("running") && latest.at("/progress/stage").asText().equals(stage);
        });
  }

  private static boolean isMerging(Client client) throws IOException {
    String gauge = "kindred_segments_merging";
    return client
        .get("/metrics")
        .text()
        .lines()
        .anyMatch(line -> line.startsWith(gauge) && !line.endsWith(" 0.0"));
  }
}
