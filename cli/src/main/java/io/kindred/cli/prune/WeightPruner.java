package io.kindred.cli.prune;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.gradmetanet.Likelihood;
import io.kindred.embedders.gradmetanet.SensitivityPruner;
import io.kindred.embedders.gradmetanet.WeightPruning;
import io.kindred.embedders.kan.ExampleTable;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Names;
import io.kindred.index.json.JsonText;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What {@code prune} does to a network that is no KAN: it zeroes the least sensitive weights. */
record WeightPruner(PruneCommand options, WeightPruning method) {
  private static final String SUFFIX = ".safetensors";

  void run(Console console) throws IOException {
    double share = options.method.shareOfWeights();
    requireNoKanOptions();
    NeuralNetwork network;
    try (Checkpoint checkpoint = CheckpointFiles.open(options.file)) {
      network = Networks.recover(checkpoint);
    }
    network.assumptions().forEach(assumption -> console.warn("assumed: " + assumption));
    Optional<Path> target =
        Optional.ofNullable(options.out)
            .map(out -> out.toString().endsWith(SUFFIX) ? out : Path.of(out + SUFFIX));
    if (target.isPresent()) {
      PruneCommand.prepare(target.get(), options.file);
    }
    SensitivityPruner pruner = new SensitivityPruner(method, share, options.rows, options.seed);
    SensitivityPruner.Result result =
        pruner.run(network, inputs(pruner, network, console), likelihood(network));
    target.ifPresent(file -> NetworkCheckpoints.write(result.network(), file));

    if (options.json) {
      console.printJson(
          JsonText.object(
              "file",
              target.orElse(null),
              "weights",
              result.weights(),
              "zeros",
              result.zeros(),
              "errorAdded",
              result.errorAdded(),
              "errorAddedByMagnitude",
              result.errorAddedByMagnitude(),
              "rows",
              result.scoredRows(),
              "assumptions",
              network.assumptions()));
      return;
    }
    TextTable table = new TextTable("weights", "zeros", "error added", "by magnitude");
    table.add(
        result.weights(), result.zeros(), result.errorAdded(), result.errorAddedByMagnitude());
    table.printTo(console);
    console.print(
        "Scored on %d rows, and measured on %d others."
            .formatted(result.scoredRows(), result.measuredRows()));
    console.tell(
        target
            .map(file -> "Wrote " + file + ".")
            .orElse("Nothing was written; --out PREFIX saves the pruned network."));
  }

  private void requireNoKanOptions() {
    if (options.steps != 0
        || options.penalty != 0
        || options.symbolic
        || !options.functions.isEmpty()
        || !options.targets.isEmpty()) {
      throw new InvalidRequestException(
          "--retrain, --penalty, --symbolic, --functions and --target apply to KANs");
    }
    if (options.rows < 1 || options.rows > 1_000_000) {
      throw new InvalidRequestException("--rows must lie from 1 to 1000000");
    }
  }

  private Likelihood likelihood(NeuralNetwork network) {
    String name = options.likelihood;
    return name == null
        ? Likelihood.of(network)
        : Names.parse(Likelihood.class, "likelihood", name);
  }

  private List<double[]> inputs(SensitivityPruner pruner, NeuralNetwork network, Console console) {
    String name = options.inputs;

    if (name == null) {
      console.warn("inputs are drawn evenly from -1 to 1; --inputs gives real ones");
      return pruner.drawInputs(network);
    }
    Source source =
        Arguments.file(name).orElseThrow(() -> new InputException(name, "no such file"));
    ExampleTable table = ExampleTable.readInputs(source, network.input().size());
    table.notes().forEach(console::warn);
    if (table.inputs().length < 2) {
      throw new InputException(
          name, "the table needs 2 rows: one to score on, and one to measure on");
    }
    return Arrays.asList(table.inputs());
  }
}
