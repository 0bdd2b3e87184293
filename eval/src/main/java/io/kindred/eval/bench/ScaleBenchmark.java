package io.kindred.eval.bench;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.CollectionInfo;
import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.KindredCollection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A million graphs beside a tenth of them, each built and searched in a JVM with a small heap. */
final class ScaleBenchmark implements Experiment {
  private static final int GRAPHS = 1_000_000;
  private static final int QUICK_GRAPHS = 2000;
  private static final int QUICK_QUERIES = 10;
  private static final String BUILD_HEAP = "1g";
  private static final String SEARCH_HEAP = "512m";

  @Override
  public String name() {
    return "million";
  }

  @Override
  public String description() {
    return "1,000,000 graphs beside 100,000: building, each mode, and similar beside the scan";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Path scratch = settings.scratch();
    int size = settings.quick() ? QUICK_GRAPHS : GRAPHS;
    MoleculesAndPieces.write(size, settings);
    Path fragments = scratch.resolve("fragments.smi");
    Files.write(fragments, BenchData.lines(settings, BenchData.CONTAINS_QUERIES, QUICK_QUERIES));
    // Judging recall takes a scan for each query, which only a plain distance makes affordable.
    Path encoder = BenchData.train(scratch.resolve(MoleculesAndPieces.SMALL), "gated", settings);
    List<Map<String, Double>> figures = new ArrayList<>();
    for (String corpus : List.of(MoleculesAndPieces.SMALL, MoleculesAndPieces.LARGE)) {
      Path folder = scratch.resolve(corpus + ".collection");
      settings.progress().update("indexing " + corpus, 0, 0);
      Map<String, Double> found =
          Programs.java(BUILD_HEAP, Build.class, folder, scratch.resolve(corpus), encoder);
      settings.progress().update("searching " + corpus, 0, 0);
      Path queries = scratch.resolve(MoleculesAndPieces.QUERIES);
      found.putAll(
          Programs.java(
              SEARCH_HEAP, ScaleSearches.class, folder, fragments, queries, settings.quick()));
      settings.progress().update("adding HNSW to " + corpus, 0, 0);
      found.putAll(Programs.java(BUILD_HEAP, AddHnsw.class, folder));
      found.putAll(
          Programs.java(
              SEARCH_HEAP, ScaleSearches.class, folder, fragments, queries, settings.quick()));
      figures.add(found);
    }
    ResultTable table =
        new ResultTable(
            "One thread; heap " + BUILD_HEAP + " to build and " + SEARCH_HEAP + " to search",
            "figure",
            "%,d graphs".formatted(size / 10),
            "%,d graphs".formatted(size),
            "growth");
    figures
        .get(0)
        .forEach(
            (name, small) -> {
              double large = requireNonNull(figures.get(1).get(name));
              table.add(name, small, large, large / small);
            });
    return List.of(table);
  }

  /** Indexes a file. */
  static final class Build {
    private Build() {}

    /** Takes the collection's folder, the graphs and the encoder. */
    public static void main(String[] args) throws IOException {
      Path folder = Path.of(args[0]);
      IndexRequest.Builder request = IndexRequest.of(Path.of(args[1])).encoder(Path.of(args[2]));
      Programs.report("build, s", BenchData.build(folder, request.strict(true).threads(1)));
      try (KindredCollection collection = KindredCollection.open(folder)) {
        CollectionInfo info = collection.info();
        Programs.report("bytes a graph", (double) info.bytes() / info.items());
      }
    }
  }

  /** Rewrites a collection with an HNSW graph. */
  static final class AddHnsw {
    private AddHnsw() {}

    /** Takes the collection's folder. */
    public static void main(String[] args) {
      try (KindredCollection collection = KindredCollection.open(Path.of(args[0]))) {
        IndexSummary summary = collection.index(IndexRequest.of().hnsw(true).threads(1).build());
        Programs.report("adding HNSW, s", summary.took().toMillis() / 1e3);
        Programs.report(
            "bytes a graph with HNSW", (double) collection.info().bytes() / summary.items());
      }
    }
  }
}
