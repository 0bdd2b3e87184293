package io.kindred.eval.bench.similar;

import io.kindred.eval.bench.BenchData;
import io.kindred.eval.bench.Timings;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** How many of the ten best by {@code similar}'s score its buckets find, and at what cost. */
public final class BucketBenchmark implements Experiment {
  private static final int QUERIES_PER_SEED = 70;
  private static final int QUICK_MOLECULES = 1200;
  private static final int DEPTH = 10;

  @Override
  public String name() {
    return "similar-buckets";
  }

  @Override
  public String description() {
    return "The recall and the time of similar among 100,000 molecules, beside its own scan.";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    List<String> molecules = BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES);
    Path file = Files.write(settings.scratch().resolve("molecules.smi"), molecules);
    List<GraphRecord> graphs = GraphFiles.readAll(file);
    ResultTable table =
        new ResultTable(
            "Buckets beside the scan",
            "seed",
            "training, s",
            "recall@10",
            "share re-ranked",
            "search, ms",
            "scan, ms");
    for (long seed : Corpora.seeds(settings)) {
      long start = System.nanoTime();
      Path encoder = Corpora.train(file, seed, settings);
      double training = Timings.since(start);
      try (KindredCollection collection =
          Corpora.build(IndexRequest.of(file).encoder(encoder), settings)) {
        List<String> asked =
            new Random(seed)
                .ints(settings.quick() ? 10 : QUERIES_PER_SEED, 0, graphs.size())
                .mapToObj(i -> graphs.get(i).id())
                .toList();
        float[][] scores = Scan.scores(collection, encoder, graphs, asked);
        SearchResult scan = collection.search(request(asked.get(0)).exhaustive(true).build());
        SearchResult[] results = new SearchResult[asked.size()];
        Timings searches =
            Timings.warm(
                asked.size(),
                1,
                settings.quick(),
                i -> results[i] = collection.search(request(asked.get(i)).build()));
        double recall = 0;
        double share = 0;
        for (int i = 0; i < results.length; i++) {
          Arrays.sort(scores[i]);
          double needed = scores[i][graphs.size() - 1 - DEPTH] - Scan.TOLERANCE;
          recall +=
              results[i].hits().stream()
                  .skip(1)
                  .filter(hit -> hit.score().orElseThrow() >= needed)
                  .count();
          share += (double) results[i].candidates() / graphs.size();
        }
        table.add(
            seed,
            training,
            recall / (DEPTH * asked.size()),
            share / asked.size(),
            searches.medianMillis(),
            scan.took().toMillis());
      }
    }
    return List.of(table);
  }

  /** The query finds itself too, which does not count. */
  private static SearchRequest.Builder request(String id) {
    return SearchRequest.of(Query.id(id)).k(DEPTH + 1).threads(1);
  }
}
