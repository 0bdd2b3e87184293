package io.kindred.eval.bench.similar;

import io.kindred.eval.bench.BenchData;
import io.kindred.eval.experiment.Experiment;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchResult;
import io.kindred.index.TrainedEncoder;
import io.kindred.index.TrainingRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.util.IOUtils;

/** Builds the collections of these benchmarks as a first {@code index} would, but for any seed. */
final class Corpora {
  private static final int SEEDS = 3;

  private Corpora() {}

  static long[] seeds(Experiment.Settings settings) {
    return LongStream.range(0, settings.quick() ? 1 : SEEDS)
        .map(i -> settings.seed() + i)
        .toArray();
  }

  static Path train(Path graphs, long seed, Experiment.Settings settings) {
    TrainingRequest.Builder request = TrainingRequest.of(graphs).seed(seed);
    return train(settings.quick() ? request.steps(10).option("width", 64) : request, settings);
  }

  static Path train(TrainingRequest.Builder request, Experiment.Settings settings) {
    Path file = settings.scratch().resolve("default.kenc");
    TrainedEncoder.train(request.task("similar").progress(settings.progress()).build()).save(file);
    return file;
  }

  static KindredCollection trained(Path graphs, long seed, Experiment.Settings settings)
      throws IOException {
    return build(IndexRequest.of(graphs).encoder(train(graphs, seed, settings)), settings);
  }

  /** In place of the one before, which must be closed. */
  static KindredCollection build(IndexRequest.Builder request, Experiment.Settings settings)
      throws IOException {
    Path folder = settings.scratch().resolve("collection");
    IOUtils.rm(folder);
    KindredCollection collection = KindredCollection.openOrCreate(folder);
    collection.index(request.progress(settings.progress()).build());
    return collection;
  }

  static List<String> ids(SearchResult result) {
    return result.hits().stream().map(Hit::id).toList();
  }

  /** The query of a line of SMILES and id. */
  static Query query(String line) {
    return Query.smiles(line.split("\\s", 2)[0]);
  }

  /** So many of the items, evenly spaced. */
  static <T> List<T> spaced(List<T> items, int count) {
    int kept = Math.min(count, items.size());
    return IntStream.range(0, kept)
        .mapToObj(i -> items.get((int) ((2L * i + 1) * items.size() / (2L * kept))))
        .toList();
  }

  /** All lines of a data set, in a quick run too. */
  static List<String> lines(String name, Experiment.Settings settings) {
    return BenchData.lines(settings, name, Integer.MAX_VALUE);
  }
}
