package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanTrainer;
import io.kindred.embedders.kan.Loss;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The whole job: prune, retrain, fit formulas, retrain their constants, and measure each step.
 *
 * @param scoringRows the most rows on which neurons are scored
 */
public record Pruner(
    PruneMethod method,
    int scoringRows,
    Optional<KanTrainer> retraining,
    Optional<SymbolicFitting> symbolic,
    long seed) {
  /** Fewer rows than this are all needed for fitting. */
  private static final int ROWS_TO_HOLD_OUT = 50;

  /** The smaller KAN, and how it came about. */
  public record Result(Kan kan, PruneReport report) {}

  /** Prunes without labels: the KAN's own outputs are the targets. */
  public Result run(Kan kan, double[][] inputs, Progress progress) {
    return new Run(kan, /* labelled= */ false, progress).on(Examples.imitating(kan, inputs));
  }

  public Result run(Kan kan, Examples labelled, Progress progress) {
    return new Run(kan, /* labelled= */ true, progress).on(labelled);
  }

  private final class Run {
    private final Kan original;
    private final boolean labelled;
    private final Progress progress;
    private final Random random = new Random(seed);
    private final Map<String, Kan> stages = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    Run(Kan original, boolean labelled, Progress progress) {
      this.original = original;
      this.labelled = labelled;
      this.progress = progress;
    }

    Result on(Examples given) {
      Examples fitting = withinDomain(given);
      Examples measuring = fitting;
      boolean heldOut =
          (retraining.isPresent() || symbolic.isPresent()) && fitting.size() >= ROWS_TO_HOLD_OUT;
      if (heldOut) {
        int[] order = NumberTables.shuffled(fitting.size(), random);
        measuring = fitting.select(Arrays.copyOf(order, order.length / 5));
        fitting = fitting.select(Arrays.copyOfRange(order, order.length / 5, order.length));
      }
      if (original.depth() == 1) {
        warnings.add("this KAN has no hidden layer, so no neuron can go");
      }
      NeuronPruning pruning = method.apply(original, fitting.sample(scoringRows, random));
      stages.put("original", original);
      stages.put("pruned", pruning.kan());
      Kan kan = retrain("retrained", pruning.kan(), fitting);
      List<SymbolicFitting.Fitted> fitted = List.of();
      if (symbolic.isPresent()) {
        SymbolicFitting.Result result = symbolic.get().apply(kan, fitting.inputs(), progress);
        fitted = result.edges();
        stages.put("symbolic", result.kan());
        kan = retrain("symbolic, retrained", result.kan(), fitting);
      }
      List<PruneReport.HiddenLayer> layers = new ArrayList<>();
      pruning
          .layers()
          .forEach(layer -> layers.add(PruneReport.HiddenLayer.of(layers.size() + 1, layer)));
      List<PruneReport.Stage> measured = measure(measuring);
      return new Result(
          kan,
          new PruneReport(
              layers, measured, measuring.size(), heldOut, formulas(kan, fitted), warnings));
    }

    private Examples withinDomain(Examples given) {
      double[][] outputs = original.apply(given.inputs());
      int[] usable =
          IntStream.range(0, given.size())
              .filter(r -> Arrays.stream(outputs[r]).allMatch(Double::isFinite))
              .toArray();
      if (usable.length == 0) {
        throw new KindredException(
            "the KAN has no finite output for any input; give inputs within its formulas' domains");
      }
      if (usable.length < given.size()) {
        warnings.add(
            given.size()
                - usable.length
                + " rows were left out: the KAN's output is not finite there");
      }
      return given.select(usable);
    }

    private Kan retrain(String stage, Kan kan, Examples examples) {
      if (retraining.isEmpty()) {
        return kan;
      }
      Kan trained = retraining.get().fit(kan, examples, random, progress);
      double before = examples.lossOf(kan);
      double after = examples.lossOf(trained);
      // A sparsity penalty is meant to trade some of the loss away.
      if (!Double.isFinite(after) || (after > before && retraining.get().penalty() == 0)) {
        warnings.add(
            "the step '" + stage + "' did not lower the loss and was undone; try a lower rate");
        return kan;
      }
      stages.put(stage, trained);
      return trained;
    }

    private List<PruneReport.Stage> measure(Examples examples) {
      double[][] reference = original.apply(examples.inputs());
      boolean classes = examples.loss() == Loss.CROSS_ENTROPY;
      List<PruneReport.Stage> measured = new ArrayList<>();
      stages.forEach(
          (name, kan) -> {
            double[][] outputs = kan.apply(examples.inputs());
            double added = NumberTables.rmse(outputs, reference);
            if (!Double.isFinite(added)) {
              warnings.add("after the step '" + name + "', a formula is undefined for some rows");
            }
            Double rmse =
                labelled && !classes ? NumberTables.rmse(outputs, examples.targets()) : null;
            Double accuracy = classes ? examples.accuracy(outputs) : null;
            measured.add(
                new PruneReport.Stage(name, kan.widths(), kan.liveEdges(), added, rmse, accuracy));
          });
      return measured;
    }
  }

  /** The formulas as they stand in the final KAN, whose constants may have been retrained. */
  private static List<PruneReport.SymbolicEdge> formulas(
      Kan kan, List<SymbolicFitting.Fitted> fitted) {
    return fitted.stream()
        .map(
            f ->
                new PruneReport.SymbolicEdge(
                    f.place(), String.valueOf(kan.edge(f.place()).formula()), f.r2()))
        .toList();
  }
}
