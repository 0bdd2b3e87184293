package io.kindred.eval.bench.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.concurrent.Workers;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOSupplier;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Kills a server again and again while clients write to it, and audits what each restart finds. The
 * rounds take turns at killing it among plain writes, in a reindex, and in a merge.
 */
public final class CrashBenchmark implements Experiment {
  private static final int ROUNDS = 50;
  private static final int WRITERS = 3;
  private static final int FIXED_ITEMS = 200;
  private static final Duration POLL = Duration.ofMillis(5);
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private enum Moment {
    WRITES,
    REINDEXING,
    MERGES
  }

  private final Class<?> main;
  private final @Nullable Integer rounds;

  /**
   * Sets the test up.
   *
   * @param main the class that runs {@code kindred serve}
   * @param rounds null for the usual number
   */
  public CrashBenchmark(Class<?> main, @Nullable Integer rounds) {
    this.main = main;
    this.rounds = rounds;
  }

  @Override
  public String name() {
    return "crash";
  }

  @Override
  public String description() {
    return "kill a server 50 times during writes, reindexing and merges, and count what is lost";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    int count =
        Objects.requireNonNullElse(rounds, settings.quick() ? Moment.values().length : ROUNDS);
    List<String> fixed = IntStream.range(0, FIXED_ITEMS).mapToObj(Ledger::molecule).toList();
    Path folder = Served.collection(settings.scratch(), fixed, settings);
    Random random = new Random(settings.seed());
    List<Ledger> ledgers =
        IntStream.range(0, WRITERS).mapToObj(i -> new Ledger(i, random.nextLong())).toList();
    Map<Moment, Integer> kills = new EnumMap<>(Moment.class);
    long wrong = 0;
    long damaged = 0;
    int restarts = -1;
    for (int round = 0; round <= count; round++) {
      settings.progress().update("killing the server", round, count);
      try (ServerProcess server =
          new ServerProcess(main, folder, settings.scratch().resolve("log"))) {
        wrong += audit(server, ledgers);
        restarts++;
        if (round < count) {
          Moment moment = Moment.values()[round % Moment.values().length];
          kill(server, moment, ledgers, random);
          kills.merge(moment, 1, Integer::sum);
        }
      }
      try (KindredCollection collection = KindredCollection.open(folder)) {
        damaged += collection.check().size();
      }
    }
    ResultTable facts = new ResultTable("kill -9", "fact", "value");
    kills.forEach(
        (moment, times) ->
            facts.add("kills during " + moment.name().toLowerCase(Locale.ROOT), times));
    return List.of(
        facts
            .add("restarts that served", restarts)
            .add("writes acknowledged", acknowledgements(ledgers))
            .add("items lost, revived or half written", wrong)
            .add("damaged files", damaged));
  }

  private static int acknowledgements(List<Ledger> ledgers) {
    return ledgers.stream().mapToInt(Ledger::acknowledgements).sum();
  }

  private static long audit(ServerProcess server, List<Ledger> ledgers) throws IOException {
    try (Client client = server.connect()) {
      Object everything = Map.of("query", Map.of("smiles", "C"), "mode", Mode.CONTAINS);
      List<JsonNode> hits = client.post(Client.COLLECTION + "/export", everything).jsonLines();
      long fixed = hits.stream().filter(hit -> hit.at("/metadata/owner").asInt() < 0).count();
      return Math.abs(FIXED_ITEMS - fixed)
          + ledgers.stream().mapToLong(ledger -> ledger.audit(hits)).sum();
    }
  }

  private static void kill(ServerProcess server, Moment moment, List<Ledger> ledgers, Random random)
      throws IOException {
    int enough = acknowledgements(ledgers) + WRITERS + random.nextInt(4 * WRITERS);
    List<Future<?>> writers = new ArrayList<>();
    for (Ledger ledger : ledgers) {
      Client connection = server.connect();
      writers.add(
          CompletableFuture.runAsync(
              () -> ledger.writeUntilKilled(connection), task -> Workers.daemon(task).start()));
    }
    try (server) {
      await(() -> acknowledgements(ledgers) >= enough || writers.stream().anyMatch(Future::isDone));
      try (Client client = server.connect()) {
        switch (moment) {
          case WRITES -> Served.pause(Duration.ofMillis(random.nextInt(100)));
          case REINDEXING -> awaitReindex(client, random);
          case MERGES -> await(() -> isMerging(client));
        }
      }
    }
    IOUtils.applyToAll(writers, Workers::join);
  }

  /**
   * Changes what each item is indexed with, until a job is caught embedding the items or switching
   * over to them.
   */
  private static void awaitReindex(Client client, Random random) throws IOException {
    String stage = random.nextBoolean() ? "embedding stored items" : "committing";

    await(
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

  private static void await(IOSupplier<Boolean> condition) throws IOException {
    Deadline end = Deadline.after(PATIENCE);
    while (!condition.get()) {
      if (end.hasPassed()) {
        throw new KindredException("the moment to kill the server never came");
      }
      Served.pause(POLL);
    }
  }
}
