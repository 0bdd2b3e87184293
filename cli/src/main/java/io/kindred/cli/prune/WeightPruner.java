package io.kindred.cli.prune;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.gradmetanet.Fisher;
import io.kindred.embedders.gradmetanet.Likelihood;
import io.kindred.embedders.gradmetanet.WeightPruning;
import io.kindred.embedders.kan.ExampleTable;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.train.Split;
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
import java.util.Random;
import java.util.stream.Stream;

/** What {@code prune} does to a network that is no KAN: it zeroes the least sensitive weights. */
record WeightPruner(PruneCommand options, WeightPruning method) {
  private static final String SUFFIX = ".safetensors";

  /** One input in this many is kept out of the scoring, to measure the damage on. */
  private static final int HELD_OUT = 5;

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
    Split<double[]> inputs = Split.of(inputs(network, console), 1.0 / HELD_OUT, options.seed);
    List<double[]> scored = inputs.training().stream().limit(options.rows).toList();
    List<double[]> measured = inputs.validation().stream().limit(options.rows).toList();
    Fisher fisher = new Fisher(network, joined(scored), likelihood(network));

    NeuralNetwork pruned = method.apply(fisher, share);
    target.ifPresent(file -> NetworkCheckpoints.write(pruned, file));

    int[] weights = WeightPruning.candidates(network);
    float[] values = pruned.flattened();
    long zeros = Arrays.stream(weights).filter(i -> values[i] == 0).count();
    double error = errorAdded(network, pruned, measured);
    double rival = errorAdded(network, WeightPruning.MAGNITUDE.apply(fisher, share), measured);
    if (options.json) {
      console.printJson(
          JsonText.object(
              "file",
              target.orElse(null),
              "weights",
              weights.length,
              "zeros",
              zeros,
              "errorAdded",
              error,
              "errorAddedByMagnitude",
              rival,
              "rows",
              scored.size(),
              "assumptions",
              network.assumptions()));
      return;
    }
    TextTable table = new TextTable("weights", "zeros", "error added", "by magnitude");
    table.add(weights.length, zeros, error, rival);
    table.printTo(console);
    console.print(
        "Scored on %d rows, and measured on %d others.".formatted(scored.size(), measured.size()));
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

  private List<double[]> inputs(NeuralNetwork network, Console console) {
    String name = options.inputs;
    int width = network.input().size();
    if (name == null) {
      console.warn("inputs are drawn evenly from -1 to 1; --inputs gives real ones");
      Random random = new Random(options.seed);
      return Stream.generate(() -> random.doubles(width, -1, 1).toArray())
          .limit(options.rows + Math.max(1L, options.rows / (HELD_OUT - 1)))
          .toList();
    }
    Source source =
        Arguments.file(name).orElseThrow(() -> new InputException(name, "no such file"));
    ExampleTable table = ExampleTable.readInputs(source, width);
    table.notes().forEach(console::warn);
    if (table.inputs().length < 2) {
      throw new InputException(
          name, "the table needs 2 rows: one to score on, and one to measure on");
    }
    return Arrays.asList(table.inputs());
  }

  private static float[] joined(List<double[]> rows) {
    double[] all = rows.stream().flatMapToDouble(Arrays::stream).toArray();
    return Weights.of(all, all.length).toFloats();
  }

  /** The root of the mean squared change in the outputs. */
  private static double errorAdded(NeuralNetwork before, NeuralNetwork after, List<double[]> rows) {
    return NumberTables.rmse(
        rows.stream().map(before::apply).toArray(double[][]::new),
        rows.stream().map(after::apply).toArray(double[][]::new));
  }
}
