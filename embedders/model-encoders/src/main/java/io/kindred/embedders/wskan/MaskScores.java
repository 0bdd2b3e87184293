package io.kindred.embedders.wskan;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** How well logits tell the edges that an oracle keeps from those that it prunes. */
public final class MaskScores {
  /** The logits of the edges that should stay, and of those that should go, each ascending. */
  private final double[] kept;

  private final double[] pruned;

  MaskScores(List<float[]> logits, List<BitSet> keeps) {
    kept = sorted(logits, keeps, true);
    pruned = sorted(logits, keeps, false);
  }

  private static double[] sorted(List<float[]> logits, List<BitSet> keeps, boolean wanted) {
    return IntStream.range(0, logits.size())
        .boxed()
        .flatMapToDouble(
            g ->
                IntStream.range(0, logits.get(g).length)
                    .filter(e -> keeps.get(g).get(e) == wanted)
                    .mapToDouble(e -> logits.get(g)[e]))
        .sorted()
        .toArray();
  }

  /** The edges whose logit lies above the cut-off. */
  public static BitSet keep(float[] logits, double cutOff) {
    BitSet keep = new BitSet();
    IntStream.range(0, logits.length).filter(e -> logits[e] > cutOff).forEach(keep::set);
    return keep;
  }

  /**
   * The chance that a kept edge outranks a pruned one, ties counting half; NaN if one kind is
   * absent.
   */
  public double auc() {
    double wins = 0;
    for (double logit : kept) {
      wins += (atMost(pruned, logit) + atMost(pruned, Math.nextDown(logit))) / 2.0;
    }
    return wins / kept.length / pruned.length;
  }

  /** The share of edges on which {@link #keep} agrees with the oracle. */
  public double accuracy(double cutOff) {
    double right = kept.length - atMost(kept, cutOff) + atMost(pruned, cutOff);
    return right / (kept.length + pruned.length);
  }

  /** The lowest cut-off of the best accuracy. */
  public double bestCutOff() {
    double best = -Float.MAX_VALUE;
    for (double cutOff : pruned) {
      best = accuracy(cutOff) > accuracy(best) ? cutOff : best;
    }
    return best;
  }

  private static int atMost(double[] sorted, double limit) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
