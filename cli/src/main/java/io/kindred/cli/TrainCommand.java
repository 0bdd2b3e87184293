package io.kindred.cli;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Names;
import io.kindred.index.json.JsonText;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.write.Training;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Train an encoder on graphs or models, and save it to a file.")
final class TrainCommand extends Subcommand {
  @Parameters(arity = "1..*", paramLabel = "PATH", description = "Files and folders to learn from.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--encoder",
      paramLabel = "NAME",
      description = "One of those that kindred encoders lists; by default gated.")
  String architecture = "gated";

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The file to write.")
  Path out = Path.of("");

  @Option(
      names = "--task",
      paramLabel = "TASK",
      description = "For graphs, contains (default) or edit; for models, predict.")
  @Nullable String task;

  @Option(names = "--costs", paramLabel = "COSTS", description = "The edit costs to train for.")
  @Nullable String costs;

  @Option(
      names = "--labels",
      paramLabel = "TABLE",
      description = "A table with an id column and one column for each target.")
  @Nullable Path labels;

  @Option(names = "--steps", paramLabel = "N", description = "By default the encoder's own choice.")
  @Nullable Integer steps;

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  long seed = 1;

  @Option(names = "--backend", paramLabel = "NAME", description = "auto (default), simd or nd4j.")
  String backend = "auto";

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One of the encoder's settings.")
  Map<String, String> options = new LinkedHashMap<>();

  @Option(names = "--threads", paramLabel = "N", description = "By default one per processor.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--json", description = "Print the provenance as JSON.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  @Override
  void run(Console console) throws IOException {
    Path parent = out.toAbsolutePath().getParent();
    if (parent == null
        || Files.isDirectory(out)
        || !Files.isWritable(Files.createDirectories(parent))) {
      throw new InputException(out.toString(), "the encoder cannot be written there; name a file");
    }
    OptionalInt count = steps == null ? OptionalInt.empty() : OptionalInt.of(steps);
    TrainingSettings settings =
        new TrainingSettings(count, seed, backend, threads, options, console);
    Encoder<?> encoder = train(new Training(paths, reading.get(), settings, console::warn));
    EncoderStore.write(encoder.toBytes(), out);
    Map<String, Object> provenance = encoder.provenance().asMap();
    if (Objects.equals(provenance.get("steps"), 0L) && count.orElse(1) > 0) {
      console.warn("there was too little to learn from, so the encoder is seeded and untrained");
    }
    if (json) {
      console.printJson(
          JsonText.object("file", out, "architecture", architecture, "provenance", provenance));
      return;
    }
    TextTable table = new TextTable("provenance", "value");
    provenance.forEach(table::add);
    table.printTo(console);
    console.tell("Saved. Add it to a collection with: kindred index DIR --encoder " + out);
  }

  private Encoder<?> train(Training training) throws IOException {
    EncoderType type = Encoders.named(architecture);
    Task.Kind implied =
        labels != null ? Task.Kind.PREDICT : costs != null ? Task.Kind.EDIT : Task.Kind.CONTAINS;
    Task.Kind kind = task == null ? implied : Names.parse(Task.Kind.class, "task", task);
    if (costs != null && kind != Task.Kind.EDIT) {
      throw new InvalidRequestException("--costs applies to --task edit");
    }
    if (type instanceof ModelEncoderType forModels) {
      if (labels == null || kind != Task.Kind.PREDICT) {
        throw new InvalidRequestException(architecture + " learns to predict, and needs --labels");
      }
      return training.onModels(forModels, labels);
    }
    if (labels != null || kind == Task.Kind.PREDICT) {
      throw new InvalidRequestException(
          architecture + " learns contains or edit from the graphs alone, and takes no labels");
    }
    return training.onGraphs(
        (GraphEncoderType) type,
        kind == Task.Kind.CONTAINS
            ? ExactRelevance.containment()
            : ExactRelevance.editDistance(costs == null ? EditCosts.UNIT : EditCosts.parse(costs)));
  }
}
