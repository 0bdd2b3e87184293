package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Kan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What pruning did to a KAN.
 *
 * @param stages the model after each step; the last is the result
 * @param rows the number of rows on which the stages were measured
 * @param heldOut whether retraining and symbolic fitting never saw those rows
 * @param warnings what did not go as asked
 */
public record PruneReport(
    List<HiddenLayer> layers,
    List<Stage> stages,
    int rows,
    boolean heldOut,
    List<SymbolicEdge> formulas,
    List<String> warnings) {

  /** The importance of a hidden layer's neurons, which are numbered as before pruning. */
  public record HiddenLayer(
      int depth, double effectiveWidth, double[] scores, double[] shares, int[] kept) {
    static HiddenLayer of(int depth, NeuronPruning.Layer layer) {
      double[] scores = layer.scores();
      return new HiddenLayer(
          depth, Shares.effectiveWidth(scores), scores, Shares.of(scores), layer.kept());
    }
  }

  /**
   * A model on the way.
   *
   * @param errorAdded the root mean square of the difference from the original's outputs
   * @param rmse against the targets, if those are numbers that the user gave
   * @param accuracy if the targets are classes
   */
  public record Stage(
      String name,
      List<Integer> widths,
      int edges,
      double errorAdded,
      @Nullable Double rmse,
      @Nullable Double accuracy) {}

  /** An edge of the pruned KAN that became a formula. */
  public record SymbolicEdge(Kan.Place edge, String formula, double r2) {}
}
