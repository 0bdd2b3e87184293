package io.kindred.eval.bench;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.tokens.TokenEncoderType;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/** Builds an index of molecules and counts the hits of substructure queries, beside RDKit. */
final class RdkitBenchmark implements Experiment {
  private static final int QUICK_MOLECULES = 1000;
  private static final int QUICK_QUERIES = 30;

  @Override
  public String name() {
    return "contains";
  }

  @Override
  public String description() {
    return "index 100,000 molecules and count the hits of 1,615 queries, beside RDKit";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    PythonPeer python = PythonPeer.importing("rdkit");
    List<String> queries = BenchData.lines(settings, BenchData.CONTAINS_QUERIES, QUICK_QUERIES);
    Path queryFile = Files.write(settings.scratch().resolve("queries.smi"), queries);
    Path molecules = settings.scratch().resolve("molecules.smi");
    Files.write(molecules, BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES));
    int all = BenchData.PROCESSORS;

    long start = System.nanoTime();
    Path encoder = BenchData.train(molecules, TokenEncoderType.NAME, settings);
    double training = Timings.since(start);
    Path folder = settings.scratch().resolve("collection");
    IndexRequest.Builder request =
        IndexRequest.of(molecules).encoder(encoder).progress(settings.progress());
    double firstBuild = BenchData.build(folder, request.threads(1));
    double parallelBuild = BenchData.build(folder, request.threads(all));
    double build = BenchData.build(folder, request.threads(1));

    settings.progress().update("searching", 0, 0);
    SearchResult[] results = new SearchResult[queries.size()];
    Timings one;
    Timings helped;
    Timings clients;
    double bytesEach;
    try (KindredCollection collection = KindredCollection.open(folder)) {
      IntConsumer alone = i -> results[i] = BenchData.count(collection, queries.get(i), 1);
      one = Timings.warm(queries.size(), 1, settings.quick(), alone);
      clients = Timings.warm(queries.size(), all, settings.quick(), alone);
      helped =
          Timings.warm(
              queries.size(),
              1,
              settings.quick(),
              i -> BenchData.count(collection, queries.get(i), all));
      bytesEach = (double) collection.info().bytes() / collection.info().items();
    }

    settings.progress().update("running RDKit", 0, 0);
    List<String> output =
        python.run(
            requireNonNull(RdkitBenchmark.class.getResource("rdkit_contains.py")),
            settings.scratch(),
            List.of(molecules.toString(), queryFile.toString(), "1", Integer.toString(all)));
    List<String> single = output.subList(1, 1 + queries.size());
    Timings peerOne = Timings.ofSequence(column(single, 0));
    Timings peerAll =
        Timings.ofSequence(column(output.subList(1 + queries.size(), output.size()), 0));

    ResultTable speed = new ResultTable("Beside RDKit", "work", "Kindred", "RDKit", "ratio");
    compare(speed, "median query, 1 thread, ms", one.medianMillis(), peerOne.medianMillis());
    compare(speed, "all queries, 1 thread, s", one.wallSeconds(), peerOne.wallSeconds());
    compare(speed, "median query, all threads, ms", helped.medianMillis(), peerAll.medianMillis());
    compare(speed, "all queries, all threads, s", helped.wallSeconds(), peerAll.wallSeconds());
    compare(speed, "build, 1 thread, s", build, Double.parseDouble(output.get(0)));
    compare(speed, "first build of the process, s", firstBuild, Double.parseDouble(output.get(0)));
    ResultTable threads =
        new ResultTable(
            "Kindred on " + all + " threads", "work", "all threads", "1 thread", "ratio");
    compare(threads, "build, s", parallelBuild, build);
    compare(threads, "all queries, one a thread, s", clients.wallSeconds(), one.wallSeconds());
    return List.of(
        speed,
        threads,
        facts(results, column(single, 1))
            .add("training, s", training)
            .add("bytes a molecule", bytesEach));
  }

  static ResultTable facts(SearchResult[] results, double[] peerHits) {
    int equal = 0;
    int close = 0;
    for (int i = 0; i < results.length; i++) {
      double difference = Math.abs(results[i].total() - peerHits[i]);
      equal += difference == 0 ? 1 : 0;
      close += difference <= Math.max(2, 0.005 * peerHits[i]) ? 1 : 0;
    }
    return new ResultTable("The same run", "fact", "value")
        .add("queries", results.length)
        .add("counts equal to RDKit's", equal)
        .add("counts within 2 hits or 0.5%", close)
        .add("hits", Arrays.stream(results).mapToLong(SearchResult::total).sum())
        .add("RDKit's hits", (long) Arrays.stream(peerHits).sum())
        .add("candidates verified", Arrays.stream(results).mapToLong(SearchResult::verified).sum());
  }

  static void compare(ResultTable table, String work, double ours, double theirs) {
    table.add(work, ours, theirs, theirs / ours);
  }

  static double[] column(List<String> lines, int column) {
    return lines.stream()
        .mapToDouble(line -> Double.parseDouble(line.split(" ", -1)[column]))
        .toArray();
  }
}
