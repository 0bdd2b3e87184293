package io.kindred.eval.bench;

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

/** Counts the hits of the SMILES that people gave to a public substructure search, in one pass. */
final class UserQueryBenchmark implements Experiment {
  private static final String QUERIES = "oracles/pubchem-user-queries.tsv";
  private static final int QUICK_MOLECULES = 300;
  private static final int QUICK_QUERIES = 200;

  @Override
  public String name() {
    return "user-queries";
  }

  @Override
  public String description() {
    return "count the hits of 3,488 queries that people asked, in 100,000 molecules";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    settings.dataSet(QUERIES);
    List<String[]> rows =
        BenchData.lines(settings, QUERIES, QUICK_QUERIES + 1).stream()
            .skip(1)
            .map(row -> row.split("\t", -1))
            .toList();
    Path molecules = settings.scratch().resolve("molecules.smi");
    Files.write(molecules, BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES));
    Path folder = settings.scratch().resolve("collection");
    BenchData.build(folder, IndexRequest.of(molecules).train(false).progress(settings.progress()));

    settings.progress().update("searching", 0, 0);
    SearchResult[] results = new SearchResult[rows.size()];
    Timings timings;
    try (KindredCollection collection = KindredCollection.open(folder)) {
      timings =
          Timings.once(
              rows.size(), 1, i -> results[i] = BenchData.count(collection, rows.get(i)[1], 1));
    }
    ResultTable table = new ResultTable("One cold pass on one thread", "measure", "value");
    table.add("queries", rows.size());
    table.add("decided", Arrays.stream(results).filter(SearchResult::complete).count());
    table.add("median query, ms", timings.medianMillis());
    table.add("slowest query, ms", 1000 * Arrays.stream(timings.seconds()).max().orElseThrow());
    table.add("all queries, s", timings.wallSeconds());
    if (!settings.quick()) {
      compare(rows, results, table);
    }
    return List.of(table);
  }

  private static void compare(List<String[]> rows, SearchResult[] results, ResultTable table) {
    int known = 0;
    int close = 0;
    for (int i = 0; i < results.length; i++) {
      if (rows.get(i)[2].matches("[0-9]+")) {
        long hits = Long.parseLong(rows.get(i)[2]);
        known++;
        close += Math.abs(results[i].total() - hits) <= Math.max(2, 0.005 * hits) ? 1 : 0;
      }
    }
    table.add("counts known from RDKit", known);
    table.add("counts within 2 hits or 0.5%", close);
  }
}
