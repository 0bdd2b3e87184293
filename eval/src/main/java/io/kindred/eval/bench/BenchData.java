package io.kindred.eval.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.eval.experiment.Experiment;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.TrainedEncoder;
import io.kindred.index.TrainingRequest;
import io.kindred.storage.text.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.util.IOUtils;

/** The files and collections that benchmarks run on. */
public final class BenchData {
  public static final String PUBCHEM = "graphs/molecules/pubchem-100k.smi.gz";
  public static final String CONTAINS_QUERIES = "oracles/pubchem-contains-queries.smi";

  public static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

  private static final int QUICK_STEPS = 0;

  private BenchData() {}

  /** The lines of a file in the data folder; in a quick run, only the first few. */
  public static List<String> lines(Experiment.Settings settings, String name, int quickCount) {
    Source source = Source.of(settings.data().resolve(name));
    try (BufferedReader in = new BufferedReader(new InputStreamReader(source.open(), UTF_8))) {
      return in.lines().limit(settings.quick() ? quickCount : Long.MAX_VALUE).toList();
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  /** Trains an encoder on a file, and saves it. */
  static Path train(Path graphs, String architecture, Experiment.Settings settings)
      throws IOException {
    TrainingRequest.Builder request =
        TrainingRequest.of(graphs)
            .encoder(architecture)
            .seed(settings.seed())
            .threads(1)
            .progress(settings.progress());
    if (settings.quick()) {
      request.steps(QUICK_STEPS);
    }
    Path file = settings.scratch().resolve("default.kenc");
    TrainedEncoder.train(request.build()).save(file);
    return file;
  }

  /** Builds a new collection, and returns the seconds that took. */
  static double build(Path folder, IndexRequest.Builder request) throws IOException {
    IOUtils.rm(folder);
    long start = System.nanoTime();
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      collection.index(request.build());
    }
    return Timings.since(start);
  }

  /** Counts a query's hits on one thread, from its SMILES text on. */
  static SearchResult count(KindredCollection collection, String smiles, int threads) {
    SearchRequest.Builder request = SearchRequest.of(Query.smiles(smiles)).mode(Mode.CONTAINS);
    return collection.search(request.count().threads(threads).build());
  }
}
