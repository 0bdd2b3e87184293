package io.kindred.cli.prune;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.embedders.gradmetanet.WeightPruning;
import io.kindred.embedders.kan.ExampleTable;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanCheckpoints;
import io.kindred.embedders.kan.KanInputs;
import io.kindred.embedders.kan.KanTrainer;
import io.kindred.embedders.kan.PykanFiles;
import io.kindred.embedders.kan.SymbolicFunction;
import io.kindred.embedders.shapkan.Pruner;
import io.kindred.embedders.shapkan.SymbolicFitting;
import io.kindred.embedders.tensor.Device;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Prune a KAN, or the least sensitive weights of another network.")
public final class PruneCommand extends Subcommand {
  @Parameters(
      paramLabel = "MODEL",
      description =
          "A pykan or efficient-kan checkpoint, such as model/0.3_state; for --method fisher or surgeon, any network that can be run.")
  Path file = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "PREFIX",
      description =
          "Write PREFIX_state, PREFIX_config.yml and PREFIX_cache_data, or for a network PREFIX.safetensors. Without it, only report.")
  @Nullable Path out;

  @Mixin PruneMethodOptions method = new PruneMethodOptions();

  @Option(
      names = "--inputs",
      paramLabel = "TABLE",
      description =
          "Rows of inputs, or 'grid' for samples of the grid range. By default pykan's cache, else grid.")
  @Nullable String inputs;

  @Option(
      names = "--target",
      split = ",",
      paramLabel = "COLUMN",
      description =
          "The table's column for each output, or one of classes from 0. Else the KAN's own outputs.")
  List<String> targets = new ArrayList<>();

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "The most rows to score on; by default 500.")
  int rows = 500;

  @Option(names = "--retrain", paramLabel = "STEPS", description = "Steps of Adam after pruning.")
  int steps;

  @Option(
      names = "--rate",
      paramLabel = "R",
      description = "Their peak learning rate; by default 0.01.")
  double rate = 0.01;

  @Option(
      names = "--penalty",
      paramLabel = "W",
      description = "The weight of their L1 and entropy penalty.")
  double penalty;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (default), simd, nd4j or gpu.")
  String backend = "auto";

  @Option(
      names = "--symbolic",
      description = "Replace the remaining splines by formulas where one fits.")
  boolean symbolic;

  @Option(
      names = "--functions",
      split = ",",
      paramLabel = "NAME",
      description = "The formulas to try, such as x,x^2,sin; by default all.")
  List<String> functions = new ArrayList<>();

  @Option(
      names = "--likelihood",
      paramLabel = "NAME",
      description =
          "For fisher and surgeon: gaussian, or softmax for logits. By default softmax only if the network ends in one.")
  @Nullable String likelihood;

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  long seed = 1;

  @Option(names = "--json", description = "Print the report as JSON.")
  boolean json;

  @Override
  protected void run(Console console) throws IOException {
    Optional<WeightPruning> ofWeights = method.ofWeights();
    if (ofWeights.isPresent()) {
      new WeightPruner(this, ofWeights.get()).run(console);
      return;
    }
    if (likelihood != null) {
      throw new InvalidRequestException("--likelihood applies to --method fisher and surgeon");
    }
    Path state =
        Files.exists(file) || !Files.exists(PykanFiles.state(file)) ? file : PykanFiles.state(file);
    Pruner pruner = pruner(state);
    Kan kan;
    try (Checkpoint checkpoint = CheckpointFiles.open(state)) {
      kan = KanCheckpoints.read(checkpoint);
    }
    if (out != null) {
      prepare(PykanFiles.state(out), state);
    }
    Optional<ExampleTable> table = table(kan);
    table.ifPresent(read -> read.notes().forEach(console::warn));
    Random random = new Random(seed);
    KanInputs given =
        table
            .map(read -> new KanInputs(read.inputs(), KanInputs.Origin.TABLE))
            .orElseGet(
                () ->
                    inputs == null
                        ? KanInputs.of(state, kan, random)
                        : KanInputs.sampleGrid(kan, random));
    if (inputs == null && given.origin() == KanInputs.Origin.GRID) {
      console.warn(
          "there is no cache of inputs, so the grid range is sampled; --inputs gives real ones");
    }
    Pruner.Result result =
        table
            .flatMap(ExampleTable::labelled)
            .map(labelled -> pruner.run(kan, labelled, console))
            .orElseGet(() -> pruner.run(kan, given.rows(), console));
    Optional<Path> written =
        Optional.ofNullable(out)
            .map(prefix -> PykanFiles.write(prefix, result.kan(), given.rows()));
    result.report().warnings().forEach(console::warn);
    PrunePrinter printer = new PrunePrinter(result.report(), given.origin(), written);
    if (json) {
      console.printJson(printer.json());
    } else {
      printer.printTo(console);
    }
  }

  private Pruner pruner(Path state) {
    if (rows < 1 || steps < 0 || !(rate > 0) || !(penalty >= 0)) {
      throw new InvalidRequestException(
          "--rows and --rate must be above 0, and --retrain and --penalty at least 0");
    }
    if (penalty > 0 && steps == 0) {
      throw new InvalidRequestException("--penalty applies to --retrain");
    }
    Device device = Device.select(backend, Device.Workload.DENSE);
    Optional<KanTrainer> retraining =
        steps == 0
            ? Optional.empty()
            : Optional.of(KanTrainer.annealing(steps, rate, device).withPenalty(penalty));
    Optional<SymbolicFitting> fitting =
        functions.isEmpty()
            ? Optional.of(SymbolicFitting.DEFAULT).filter(unused -> symbolic)
            : Optional.of(
                SymbolicFitting.of(functions.stream().map(PruneCommand::function).toList()));
    return new Pruner(method.get(state.toString(), seed), rows, retraining, fitting, seed);
  }

  private static SymbolicFunction function(String name) {
    List<String> known =
        Arrays.stream(SymbolicFunction.values()).map(SymbolicFunction::pykanName).toList();
    return SymbolicFunction.named(name)
        .orElseThrow(
            () ->
                new InvalidRequestException(
                    "there is no function '"
                        + name
                        + "'; choose from "
                        + String.join(", ", known)));
  }

  private Optional<ExampleTable> table(Kan kan) {
    String name = inputs;
    if (name == null || name.equals(KanInputs.Origin.GRID.label())) {
      if (!targets.isEmpty()) {
        throw new InvalidRequestException(
            "--target names columns of the table that --inputs gives");
      }
      return Optional.empty();
    }
    Source source =
        Arguments.file(name).orElseThrow(() -> new InputException(name, "no such file"));
    return Optional.of(ExampleTable.read(source, kan, targets));
  }

  static void prepare(Path target, Path original) throws IOException {
    if (Files.exists(target) && Files.isSameFile(target, original)) {
      throw new InvalidRequestException(
          "--out would overwrite the original; choose another prefix");
    }
    Files.createDirectories(requireNonNull(target.toAbsolutePath().getParent()));
  }
}
