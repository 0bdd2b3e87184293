package io.kindred.eval.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.eval.experiment.Experiment;
import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Store;
import io.kindred.index.store.Transaction;
import io.kindred.server.ApiKeys;
import io.kindred.server.KindredServer;
import io.kindred.server.ServerOptions;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.lucene.util.IOSupplier;

/** What the benchmarks share in setting up a collection and its server. */
final class Served {
  private Served() {}

  /**
   * Indexes molecules as {@code s0}, {@code s1} and so on, each with its number as the metadata
   * {@code molecule}. The encoder is seeded and named, so that the server trains none.
   */
  static Path collection(Path root, List<String> smiles, Experiment.Settings settings) {
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < smiles.size(); i++) {
      lines.append(JsonText.of(item("s" + i, smiles.get(i), Map.of("owner", -1, "molecule", i))));
      lines.append('\n');
    }
    IndexRequest.Builder request = IndexRequest.of().progress(settings.progress());
    request.file("molecules.jsonl", lines.toString().getBytes(UTF_8));
    List<Graph> sample =
        Stream.of("CCO", "c1ccccc1N", "CC(=O)Nc1ccc(O)cc1").map(Smiles::parse).toList();
    Encoder<Graph> encoder =
        ((GraphEncoderType) Encoders.named("gated"))
            .train(
                sample,
                ExactRelevance.containment(),
                TrainingSettings.seeded(settings.seed()).withSteps(0));
    Internals.addEncoder(request, Source.of("seeded.kenc", encoder.toBytes()));
    Path folder = root.resolve("c");
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      collection.index(request.build());
    }
    return folder;
  }

  /** Makes the collection that {@link #collection} will fill one of format 1, which writes keep. */
  static void startInFormatOne(Path root) throws IOException {
    Map<String, String> manifest = new HashMap<>(Manifest.empty(Kind.GRAPHS).toCommitData());
    manifest.put("kindred.format", "1");
    try (Store store = new Store(root.resolve("c"));
        Transaction transaction = store.begin(Progress.NONE)) {
      transaction.commit(commit -> commit.finish(Manifest.of(manifest, root.toString())));
    }
  }

  /** The limit only keeps a benchmark from hanging. */
  static void await(IOSupplier<Boolean> condition) throws IOException {
    Deadline end = Deadline.after(Duration.ofMinutes(5));
    while (!condition.get()) {
      if (end.hasPassed()) {
        throw new KindredException("the moment to kill the process never came");
      }
      pause(Duration.ofMillis(2));
    }
  }

  static Object item(String id, String smiles, Map<String, ?> metadata) {
    return JsonText.object("id", id, "smiles", smiles, "metadata", metadata);
  }

  /** The SMILES of the first lines of a file of molecules. */
  static List<String> smiles(List<String> lines, int most) {
    return lines.stream().limit(most).map(line -> line.split("\\s", 2)[0]).toList();
  }

  /** A server as {@code kindred serve} sets it up, whose request log is written and thrown away. */
  static KindredServer start(Path folder, Consumer<String> problems) {
    return KindredServer.start(
        folder,
        new ServerOptions(
            ServerOptions.LOOPBACK,
            0,
            ApiKeys.NONE,
            ServerOptions.DEFAULT_WORKERS,
            ServerOptions.DEFAULT_QUEUE,
            problems,
            line -> {}));
  }

  static void pause(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}
