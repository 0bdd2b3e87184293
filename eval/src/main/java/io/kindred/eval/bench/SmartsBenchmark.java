package io.kindred.eval.bench;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;

/** Counts the hits of SMARTS patterns on one thread, beside RDKit's SubstructLibrary. */
final class SmartsBenchmark implements Experiment {
  private static final String PATTERNS = "oracles/pubchem-smarts.tsv";
  private static final int QUICK_MOLECULES = 1000;
  private static final int QUICK_PATTERNS = 30;

  @Override
  public String name() {
    return "smarts";
  }

  @Override
  public String description() {
    return "count the hits of 1,233 SMARTS in 100,000 molecules, beside RDKit";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    PythonPeer python = PythonPeer.importing("rdkit");
    List<String> all = new ArrayList<>();
    Files.readAllLines(settings.dataSet(PATTERNS)).stream()
        .skip(1)
        .forEach(row -> all.add(row.split("\t", -1)[1]));
    Collections.shuffle(all, new Random(settings.seed()));
    List<String> patterns =
        all.stream().limit(settings.quick() ? QUICK_PATTERNS : all.size()).toList();
    Path patternFile = Files.write(settings.scratch().resolve("patterns.smarts"), patterns);
    Path molecules = settings.scratch().resolve("molecules.smi");
    Files.write(molecules, BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES));
    Path folder = settings.scratch().resolve("collection");
    BenchData.build(folder, IndexRequest.of(molecules).train(false).progress(settings.progress()));

    settings.progress().update("searching", 0, 0);
    SearchResult[] results = new SearchResult[patterns.size()];
    double[] cpuSeconds = new double[patterns.size()];
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    Timings ours;
    try (KindredCollection collection = KindredCollection.open(folder)) {
      IntConsumer count =
          i -> {
            long start = clock.getCurrentThreadCpuTime();
            SearchRequest.Builder request = SearchRequest.of(Query.smarts(patterns.get(i)));
            results[i] = collection.search(request.count().threads(1).build());
            cpuSeconds[i] = (clock.getCurrentThreadCpuTime() - start) / 1e9;
          };
      ours = Timings.warm(patterns.size(), 1, settings.quick(), count);
    }
    settings.progress().update("running RDKit", 0, 0);
    List<String> output =
        python.run(
            requireNonNull(SmartsBenchmark.class.getResource("rdkit_contains.py")),
            settings.scratch(),
            List.of(molecules.toString(), patternFile.toString(), "1"));
    List<String> answers = output.subList(1, output.size());
    Timings theirs = Timings.ofSequence(RdkitBenchmark.column(answers, 0));
    ResultTable speed = new ResultTable("Beside RDKit", "work", "Kindred", "RDKit", "ratio");
    RdkitBenchmark.compare(speed, "median pattern, ms", ours.medianMillis(), theirs.medianMillis());
    RdkitBenchmark.compare(speed, "all patterns, s", ours.wallSeconds(), theirs.wallSeconds());
    RdkitBenchmark.compare(
        speed,
        "all patterns, s of processor time",
        Arrays.stream(cpuSeconds).sum(),
        Arrays.stream(RdkitBenchmark.column(answers, 2)).sum());
    return List.of(speed, RdkitBenchmark.facts(results, RdkitBenchmark.column(answers, 1)));
  }
}
