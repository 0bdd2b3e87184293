package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/**
 * Kindred's exact search, through a real collection of the distinct graphs.
 *
 * @param verified the mean share of that collection that went through the exact matcher
 */
record ExactPipeline(double map, double ndcg, double verified, double milliseconds) {
  static ExactPipeline measure(CaseRun run, Dataset data) throws IOException {
    IndexRequest.Builder graphs = IndexRequest.of().kind(Kind.GRAPHS).train(false).threads(1);
    for (int number = 0; number < data.distinct().size(); number++) {
      graphs.graph(Integer.toString(number), data.distinct().get(number), Metadata.EMPTY);
    }
    Path folder = Files.createTempDirectory(run.settings.scratch(), "collection");
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      collection.index(graphs.progress(run::progress).build());
      Tally tally = new Tally(data);
      BitSet all = new BitSet();
      all.set(0, data.distinct().size());
      double verified = 0;
      List<Dataset.Judged> queries = data.splits().test();
      for (Dataset.Judged query : queries) {
        SearchRequest request =
            run.spec.criterion().exactSearch(query.graph(), data.threshold()).threads(1).build();
        long start = Tally.now();
        SearchResult result = collection.search(request);
        long took = Tally.now() - start;
        int[] hits = result.hits().stream().map(Hit::id).mapToInt(Integer::parseInt).toArray();
        tally.add(Tally.Answer.of(query, data), hits, all, (double) took);
        verified += (double) result.verified() / data.distinct().size() / queries.size();
      }
      Curve.Point mean = tally.mean("exact");
      return new ExactPipeline(mean.map(), mean.ndcg(), verified, mean.milliseconds());
    }
  }
}
