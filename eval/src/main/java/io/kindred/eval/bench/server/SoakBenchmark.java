package io.kindred.eval.bench.server;

import io.kindred.eval.bench.BenchData;
import io.kindred.eval.bench.Timings;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.concurrent.Workers;
import io.kindred.server.KindredServer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Keeps a server busy with searches, writes and reindexing, and checks every answer. */
public final class SoakBenchmark implements Experiment {
  private static final int CLIENTS = 32;
  private static final int HEAP_SAMPLES = 20;
  private static final int SAMPLES_PER_REINDEX = 5;

  /**
   * The molecules, and the queries of each mode but {@code contains}, which has seven times as
   * many.
   */
  private record Size(int molecules, int queries, Duration duration) {}

  private static final Size FULL = new Size(20_000, 20, Duration.ofMinutes(10));
  private static final Size QUICK = new Size(400, 2, Duration.ofSeconds(3));

  private final @Nullable Duration duration;

  /** Runs for this long; null for the usual time. */
  public SoakBenchmark(@Nullable Duration duration) {
    this.duration = duration;
  }

  @Override
  public String name() {
    return "soak";
  }

  @Override
  public String description() {
    return "ten minutes of searches and writes from 32 clients over HTTP, each answer checked";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Size size = settings.quick() ? QUICK : FULL;
    List<String> molecules =
        Served.smiles(BenchData.lines(settings, BenchData.PUBCHEM, size.molecules), size.molecules);
    Path folder = Served.collection(settings.scratch(), molecules, settings);
    SoakClient.Workload workload = workload(folder, molecules, size, settings);
    SoakClient.Tally tally = new SoakClient.Tally();
    ResultTable heap = new ResultTable("Heap after a full collection", "second", "MB");
    AtomicBoolean over = new AtomicBoolean();
    ExecutorService threads = Executors.newCachedThreadPool(Workers::daemon);
    try (KindredServer server = Served.start(folder, tally.firstFaults::offer)) {
      long start = System.nanoTime();
      List<Future<Boolean>> clients = new ArrayList<>();
      for (int i = 0; i < CLIENTS; i++) {
        int owner = i;
        Random random = new Random(settings.seed() * CLIENTS + owner);
        clients.add(
            threads.submit(
                () -> {
                  try (Client connection = new Client(server.url())) {
                    SoakClient client = new SoakClient(owner, connection, workload, tally, random);
                    do {
                      client.step();
                    } while (!over.get());
                    return true;
                  }
                }));
      }
      try {
        watch(server, Objects.requireNonNullElse(duration, size.duration), heap, settings);
      } finally {
        over.set(true);
        IOUtils.applyToAll(clients, Workers::join);
      }
      double seconds = Timings.since(start);
      return report(tally, seconds, jobStates(server), heap);
    } finally {
      threads.shutdown();
    }
  }

  private static SoakClient.Workload workload(
      Path folder, List<String> molecules, Size size, Settings settings) {
    Random random = new Random(settings.seed());
    List<String> fragments = BenchData.lines(settings, BenchData.CONTAINS_QUERIES, 100);
    List<Oracle> oracles = new ArrayList<>();
    try (KindredCollection fixed = KindredCollection.open(folder)) {
      List<Integer> stored =
          IntStream.range(0, molecules.size())
              .filter(i -> fixed.get("s" + i).isPresent())
              .boxed()
              .toList();
      List<Mode> modes = new ArrayList<>(Collections.nCopies(7, Mode.CONTAINS));
      modes.addAll(List.of(Mode.INSIDE, Mode.EDIT, Mode.SIMILAR));
      for (int i = 0; i < size.queries * modes.size(); i++) {
        settings
            .progress()
            .update("finding the right answers", i, (long) size.queries * modes.size());
        Mode mode = modes.get(i % modes.size());
        String query =
            mode == Mode.CONTAINS
                ? fragments.get(random.nextInt(fragments.size()))
                : molecules.get(stored.get(random.nextInt(stored.size())));
        oracles.add(Oracle.of(fixed, molecules.size(), mode, query));
      }
      return new SoakClient.Workload(oracles, molecules, stored);
    }
  }

  /** Samples the heap of this process, and starts a reindex now and then. */
  private static void watch(
      KindredServer server, Duration duration, ResultTable heap, Settings settings)
      throws IOException {
    long start = System.nanoTime();
    for (int sample = 1; sample <= HEAP_SAMPLES; sample++) {
      Served.pause(
          duration
              .multipliedBy(sample)
              .dividedBy(HEAP_SAMPLES)
              .minusNanos(System.nanoTime() - start));
      settings.progress().update("soaking", sample, HEAP_SAMPLES);
      ManagementFactory.getMemoryMXBean().gc();
      heap.add(Math.round(Timings.since(start)), heapAfterCollection() / 1e6);
      if (sample % SAMPLES_PER_REINDEX == 1) {
        try (Client client = new Client(server.url())) {
          client.post(Client.COLLECTION + "/jobs", Map.of("type", "reindex")).json();
        }
      }
    }
  }

  /** What the collector left, without what the clients have allocated since. */
  private static long heapAfterCollection() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(
            pool ->
                Objects.requireNonNullElse(pool.getCollectionUsage(), pool.getUsage()).getUsed())
        .sum();
  }

  private static List<String> jobStates(KindredServer server) throws IOException {
    try (Client client = new Client(server.url())) {
      return client.get("/v1/jobs").json().findValuesAsText("state");
    }
  }

  private static List<ResultTable> report(
      SoakClient.Tally tally, double seconds, List<String> jobs, ResultTable heap) {
    ResultTable latency =
        new ResultTable(
            "Latency in ms",
            "request",
            "count",
            "a second",
            "median",
            "90%",
            "99%",
            "99.9%",
            "longest");
    new TreeMap<>(tally.latencies)
        .forEach(
            (kind, times) ->
                latency.add(
                    kind,
                    times.count(),
                    times.count() / seconds,
                    times.millis(0.5),
                    times.millis(0.9),
                    times.millis(0.99),
                    times.millis(0.999),
                    times.millis(1)));
    long requests = tally.latencies.values().stream().mapToLong(Latencies::count).sum();
    ResultTable facts =
        new ResultTable(CLIENTS + " clients", "fact", "value")
            .add("seconds", seconds)
            .add("requests", requests)
            .add("requests a second", requests / seconds)
            .add("5xx", tally.serverErrors.sum())
            .add("other unexpected statuses", tally.otherRefusals.sum())
            .add("wrong answers", tally.wrong.sum())
            .add("incomplete answers", tally.incomplete.sum())
            .add("reindexes finished", Collections.frequency(jobs, "succeeded"))
            .add("reindexes failed", Collections.frequency(jobs, "failed"))
            .add("median heap in the second quarter, MB", median(heap, 1))
            .add("median heap in the last quarter, MB", median(heap, 3));
    ResultTable faults = new ResultTable("The first faults", "fault");
    tally.firstFaults.forEach(faults::add);
    return faults.rows().isEmpty()
        ? List.of(facts, latency, heap)
        : List.of(facts, latency, heap, faults);
  }

  private static Object median(ResultTable heap, int quarter) {
    int length = HEAP_SAMPLES / 4;
    return heap.column("MB").subList(quarter * length, (quarter + 1) * length).stream()
        .sorted()
        .toList()
        .get(length / 2);
  }
}
