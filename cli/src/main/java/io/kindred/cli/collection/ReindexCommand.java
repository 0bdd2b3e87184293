package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import io.kindred.index.TrainingRequest;
import io.kindred.index.json.Replies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Train again, or take another encoder, and rebuild a collection's index.")
public final class ReindexCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Option(
      names = "--encoder",
      paramLabel = "FILE",
      description = "Take an encoder from kindred train, instead of training the default one.")
  List<Path> encoders = new ArrayList<>();

  @Option(names = "--no-train", description = "Only rebuild, which drops what was deleted.")
  boolean noTrain;

  @Option(names = "--steps", paramLabel = "N", description = "By default the encoder's own choice.")
  @Nullable Integer steps;

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  @Nullable Long seed;

  @Option(names = "--hnsw", negatable = true, description = "Keep an HNSW graph for similar.")
  @Nullable Boolean hnsw;

  @Option(
      names = "--tanimoto",
      negatable = true,
      description = "Keep an index for the mode tanimoto.")
  @Nullable Boolean tanimoto;

  @Option(
      names = "--inchi-keys",
      negatable = true,
      description = "Keep an index of InChIKeys, which makes indexing several times slower.")
  @Nullable Boolean inchiKeys;

  @Option(names = "--threads", paramLabel = "N", description = "By default one per processor.")
  @Nullable Integer threads;

  @Option(names = "--json", description = "Print the summary as JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    if ((steps != null || seed != null) && (noTrain || !encoders.isEmpty())) {
      throw new InvalidRequestException(
          "--steps and --seed apply to training, which --encoder and --no-train skip");
    }
    IndexRequest.Builder request = IndexRequest.of().train(!noTrain).progress(console);
    encoders.forEach(request::encoder);
    Optional.ofNullable(hnsw).ifPresent(request::hnsw);
    Optional.ofNullable(tanimoto).ifPresent(request::tanimoto);
    Optional.ofNullable(inchiKeys).ifPresent(request::inchiKeys);
    Optional.ofNullable(threads).ifPresent(request::threads);
    TrainingRequest.Builder training = TrainingRequest.of();
    Optional.ofNullable(steps).ifPresent(training::steps);
    Optional.ofNullable(seed).ifPresent(training::seed);
    request.retrain(training.build());
    IndexSummary summary;
    try (KindredCollection collection = KindredCollection.open(folder)) {
      summary = collection.reindex(request.build());
    }
    IndexCommand.showWarnings(summary, console);
    if (json) {
      console.printJson(Replies.summary(summary));
    } else {
      console.print(
          "Reindexed %,d items in %s (%.1f s)."
              .formatted(summary.items(), folder, summary.took().toMillis() / 1e3));
    }
  }
}
