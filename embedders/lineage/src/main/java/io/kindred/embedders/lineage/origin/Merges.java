package io.kindred.embedders.lineage.origin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds which of some related models are merges of the others. */
final class Merges {
  /** Successive checkpoints of one run are nearly in line too, but leave more than this. */
  private static final double MOST_UNEXPLAINED = 0.1;

  private static final int MOST_PARENTS = 8;

  /** The least share of a parent that is believed through quantisation. */
  private static final double LEAST_QUANTISED_SHARE = 0.12;

  private final Differences differences;

  /** The parents of a merge, by their places among the models, and the evidence. */
  record Merge(int[] parents, double[] shares, String evidence) {}

  Merges(Differences differences) {
    this.differences = differences;
  }

  /** The model's parents, if it is a merge. */
  Optional<Merge> of(int model) {
    if (!differences.isPlaced(model)) {
      return Optional.empty();
    }
    int[] others =
        IntStream.range(0, differences.models())
            .filter(
                i -> i != model && differences.isPlaced(i) && !differences.precision(i).quantised())
            .toArray();
    if (differences.precision(model).quantised()) {
      return throughQuantisation(model, others);
    }
    return bestPair(model, others)
        .map(pair -> extend(model, pair, others))
        .filter(fit -> isMerge(model, fit))
        .map(
            fit ->
                new Merge(
                    fit.parents(),
                    fit.shares(),
                    String.format(
                        Locale.ROOT,
                        "a merge comes after its parents, whose weighted mean explains %.1f%% of its distance from them",
                        100 * (1 - fit.unexplained()))));
  }

  private boolean isMerge(int model, Mixture fit) {
    // Whole layers taken from two models are no evidence: a base is just such a mix of two partial
    // fine-tunes.
    double nearest =
        Arrays.stream(fit.parents())
            .mapToDouble(
                parent ->
                    differences.from(model, parent).stream().mapToDouble(gram -> gram[0][0]).sum())
            .min()
            .orElseThrow();
    return fit.unexplained() <= MOST_UNEXPLAINED && fit.isBetween() && fit.apart() >= 0.2 * nearest;
  }

  /**
   * Of the pairs that fit about equally well the farthest apart, as the others may be its merges.
   */
  private Optional<Mixture> bestPair(int model, int[] others) {
    List<Mixture> pairs = new ArrayList<>();
    for (int i = 0; i < others.length; i++) {
      for (int j = 0; j < i; j++) {
        pairs.add(Mixture.fit(differences, model, others[j], others[i]));
      }
    }
    List<Mixture> merges =
        pairs.stream()
            .filter(fit -> isMerge(model, fit))
            .sorted(Comparator.comparingDouble(Mixture::residual))
            .toList();
    if (merges.isEmpty()) {
      return pairs.stream()
          .filter(Mixture::isBetween)
          .min(Comparator.comparingDouble(Mixture::unexplained));
    }
    double least = merges.stream().mapToDouble(Mixture::unexplained).min().orElseThrow();
    return merges.stream()
        .filter(fit -> fit.unexplained() <= 2 * least + 0.01)
        .reduce((best, next) -> width(next) > 1.1 * width(best) ? next : best);
  }

  private double width(Mixture pair) {
    return differences.squaredDistance(pair.parents()[0], pair.parents()[1]);
  }

  /** Adds parents while each explains a good part of what is left. */
  private Mixture extend(int model, Mixture start, int[] others) {
    Mixture best = start;
    while (best.parents().length < MOST_PARENTS && best.unexplained() > 0.003) {
      int[] parents = best.parents();
      double wanted = best.unexplained() * (best.unexplained() <= MOST_UNEXPLAINED ? 0.3 : 0.9);
      Optional<Mixture> better =
          Arrays.stream(others)
              .filter(other -> Arrays.stream(parents).noneMatch(parent -> parent == other))
              .mapToObj(
                  other -> IntStream.concat(Arrays.stream(parents), IntStream.of(other)).toArray())
              .map(more -> Mixture.fit(differences, model, more))
              .filter(fit -> fit.isBetween() && fit.unexplained() < wanted)
              .min(Comparator.comparingDouble(Mixture::unexplained));
      if (better.isEmpty()) {
        break;
      }
      best = better.get();
    }
    return best;
  }

  /**
   * Quantisation drowns the residual, but not the projections. Seen from the parents' base, their
   * changes are independent, and a merge has a part of each where a sibling has neither.
   */
  private Optional<Merge> throughQuantisation(int model, int[] others) {
    Merge best = null;
    double least = Double.POSITIVE_INFINITY;
    double nearest =
        Arrays.stream(others)
            .mapToDouble(i -> differences.squaredDistance(model, i))
            .min()
            .orElse(0);
    for (int base : others) {
      for (int one : others) {
        for (int other : others) {
          if (one < other && one != base && other != base) {
            double[][] gram = differences.meanFrom(base, one, other, model);
            double determinant = gram[0][0] * gram[1][1] - gram[0][1] * gram[0][1];
            double first = (gram[0][2] * gram[1][1] - gram[1][2] * gram[0][1]) / determinant;
            double second = (gram[1][2] * gram[0][0] - gram[0][2] * gram[0][1]) / determinant;
            double residual = gram[2][2] - first * gram[0][2] - second * gram[1][2];
            // The squared standard error of a share is the residual over the cells and the change.
            double error =
                Math.sqrt(residual / differences.cells() / Math.min(gram[0][0], gram[1][1]));
            boolean independent = determinant >= 0.9 * gram[0][0] * gram[1][1];
            if (independent
                && Math.min(first, second) >= Math.max(LEAST_QUANTISED_SHARE, 4 * error)
                && Math.abs(first + second - 1) <= 0.2
                && residual < Math.min(least, nearest * (1 - 16.0 / differences.cells()))) {
              least = residual;
              best =
                  new Merge(
                      new int[] {one, other},
                      new double[] {first / (first + second), second / (first + second)},
                      "a quantised merge comes after its parents, and holds a part of each one's change to their base");
            }
          }
        }
      }
    }
    return Optional.ofNullable(best);
  }
}
