package io.kindred.embedders.wskan;

import io.kindred.embedders.kan.Attribution;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.shapkan.EdgePruning;
import io.kindred.embedders.shapkan.PruneMethod;
import java.util.BitSet;
import java.util.List;

/** The data-driven pruning that the mask head learns to imitate without data. */
public final class MaskOracle {
  /** The paper's threshold. */
  public static final double THRESHOLD = 0.01;

  private MaskOracle() {}

  /**
   * The edges, in the order of {@link Kan#places}, whose {@link Attribution} passes a threshold.
   */
  public static BitSet keep(Kan kan, double[][] inputs, double threshold) {
    Attribution scores = new Attribution(kan, inputs);
    List<Kan.Place> places = kan.places();
    BitSet keep = new BitSet();
    for (int e = 0; e < places.size(); e++) {
      keep.set(e, scores.edge(places.get(e)) > threshold);
    }
    return keep;
  }

  /** Prunes the edges that the oracle does not keep. */
  public static PruneMethod pruning(double threshold) {
    return PruneMethod.edges(
        (kan, examples) -> EdgePruning.mask(kan, keep(kan, examples.inputs(), threshold)));
  }
}
