package io.kindred.eval.bench.similar;

import io.kindred.eval.bench.BenchData;
import io.kindred.eval.bench.Timings;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** The ten nearest by {@code tanimoto}, beside RDKit's {@code BulkTanimotoSimilarity}. */
public final class TanimotoBenchmark implements Experiment {
  static final String QUERIES = "graphs/molecules/chembl21-50k.smi.gz";

  private static final int QUERY_COUNT = 100;
  private static final int QUICK_MOLECULES = 600;
  private static final int DEPTH = 10;

  /** RDKit lists this many, so that its ties with the tenth are known. */
  private static final int PEER_LENGTH = 200;

  @Override
  public String name() {
    return "tanimoto";
  }

  @Override
  public String description() {
    return "The ten nearest of 100,000 molecules by Tanimoto similarity, beside RDKit.";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Path scratch = settings.scratch();
    Path file =
        Files.write(
            scratch.resolve("molecules.smi"),
            BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES));
    List<String> queries =
        Corpora.spaced(Corpora.lines(QUERIES, settings), settings.quick() ? 20 : QUERY_COUNT);
    SearchResult[] results = new SearchResult[queries.size()];
    Timings own;
    int equal = 0;
    int scanned = Math.min(20, queries.size());
    try (KindredCollection collection =
        Corpora.build(IndexRequest.of(file).train(false).tanimoto(true), settings)) {
      own =
          Timings.warm(
              queries.size(),
              1,
              settings.quick(),
              i -> results[i] = collection.search(request(queries.get(i)).build()));
      for (int i = 0; i < scanned; i++) {
        SearchResult scan = collection.search(request(queries.get(i)).exhaustive(true).build());
        equal += scan.hits().equals(results[i].hits()) ? 1 : 0;
      }
    }
    settings.progress().update("running RDKit", 0, 0);
    List<MorganRanking> folded =
        MorganRanking.of(file, queries, DEPTH, MorganRanking.USUAL_BITS, scratch);
    List<MorganRanking> unfolded =
        MorganRanking.of(file, queries, PEER_LENGTH, MorganRanking.UNFOLDED, scratch);
    ResultTable table = new ResultTable("Tanimoto beside RDKit", "fact", "value");
    table.add("median query, ms", own.medianMillis());
    table.add("RDKit with 2,048 bits, ms", medianMillis(folded));
    table.add("RDKit unfolded, ms", medianMillis(unfolded));
    table.add("times as fast as 2,048 bits", medianMillis(folded) / own.medianMillis());
    table.add("share of replies equal to the scan's", (double) equal / scanned);
    table.add(
        "share of hits among RDKit's unfolded ten",
        IntStream.range(0, results.length)
            .mapToDouble(i -> agreement(results[i], unfolded.get(i)))
            .average()
            .orElseThrow());
    return List.of(table);
  }

  private static SearchRequest.Builder request(String line) {
    return SearchRequest.of(Corpora.query(line)).mode(Mode.TANIMOTO).k(DEPTH).threads(1);
  }

  private static double medianMillis(List<MorganRanking> rankings) {
    return 1e3
        * new DescriptiveStatistics(rankings.stream().mapToDouble(MorganRanking::seconds).toArray())
            .getPercentile(50);
  }

  /** A hit that ties with RDKit's tenth agrees. */
  private static double agreement(SearchResult result, MorganRanking peer) {
    double tenth = List.copyOf(peer.similarities().values()).get(DEPTH - 1);
    return Corpora.ids(result).stream()
            .filter(id -> peer.similarities().getOrDefault(id, -1.0) >= tenth)
            .count()
        / (double) DEPTH;
  }
}
