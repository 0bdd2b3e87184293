package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.sketch.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds which of some related models are merges of the others. Not thread-safe. */
final class Merges {
  /** Successive checkpoints of one run are nearly in line too, but leave more than this. */
  private static final double MOST_UNEXPLAINED = 0.1;

  private static final int MOST_PARENTS = 8;

  /** The least share of a parent that is believed through quantisation. */
  private static final double LEAST_QUANTISED_SHARE = 0.12;

  private final Differences differences;
  private final int[] distinct;
  private final Map<Integer, List<Mixture>> knownPairs = new HashMap<>();

  /** The parents of a merge, by their places among the models, and the evidence. */
  record Merge(int[] parents, double[] shares, String evidence) {
    /** The parents, given the id of the model at each place. */
    Stream<Parentage> named(IntFunction<String> ids) {
      return IntStream.range(0, parents.length)
          .mapToObj(i -> new Parentage(ids.apply(parents[i]), shares[i], true, evidence));
    }
  }

  Merges(Differences differences) {
    this.differences = differences;
    List<Integer> kept = new ArrayList<>();
    IntStream.range(0, differences.models())
        .filter(model -> differences.isPlaced(model) && !differences.precision(model).quantised())
        .boxed()
        .sorted(Comparator.comparing(differences::precision))
        .forEachOrdered(
            model -> {
              if (kept.stream().noneMatch(finer -> areTwins(finer, model))) {
                kept.add(model);
              }
            });
    distinct = kept.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The model's parents, if it is a merge. */
  Optional<Merge> of(int model) {
    if (!differences.isPlaced(model)) {
      return Optional.empty();
    }
    int[] others = possibleParents(model);
    if (differences.precision(model).quantised()) {
      return throughQuantisation(model, others);
    }
    Optional<Mixture> any = fit(model, others);
    // Other merges of the same parents serve as well, but are no simpler.
    int[] plain =
        any.filter(fit -> fit.parents().length > 2).isEmpty()
            ? others
            : Arrays.stream(others).filter(other -> !isMergeWithout(other, model)).toArray();
    Optional<Mixture> best =
        plain.length == others.length
            ? any
            : fit(model, plain)
                .filter(fit -> fit.parents().length <= any.orElseThrow().parents().length)
                .or(() -> any);
    return best.map(
        fit ->
            new Merge(
                fit.parents(),
                fit.shares(),
                String.format(
                    Locale.ROOT,
                    "a merge comes after its parents, which explain %.1f%% of it",
                    100 * (1 - fit.unexplained()))));
  }

  /** The models in floats, but for those that only repeat or round another. */
  private int[] possibleParents(int model) {
    return Arrays.stream(distinct)
        .filter(other -> other != model && !areTwins(other, model))
        .toArray();
  }

  private boolean areTwins(int one, int other) {
    Precision coarser = differences.precision(one).coarser(differences.precision(other));
    return differences.squaredDistance(one, other) <= 2 * Mixture.squaredError(coarser);
  }

  private Optional<Mixture> fit(int model, int[] others) {
    return bestPair(model, others)
        .map(pair -> extend(model, pair, others))
        .filter(fit -> isMerge(model, fit));
  }

  private boolean isMergeWithout(int model, int absent) {
    return pairsOf(model).stream()
        .anyMatch(
            pair ->
                isMerge(model, pair)
                    && Arrays.stream(pair.parents()).noneMatch(parent -> parent == absent));
  }

  /** The fits of the model by two others between which it lies. */
  private List<Mixture> pairsOf(int model) {
    return knownPairs.computeIfAbsent(
        model,
        any -> {
          int[] others = possibleParents(model);
          return IntStream.range(0, others.length)
              .boxed()
              .flatMap(
                  i ->
                      IntStream.range(0, i)
                          .mapToObj(j -> Mixture.fit(differences, model, others[j], others[i])))
              .filter(Mixture::isBetween)
              .toList();
        });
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
    Set<Integer> allowed = Arrays.stream(others).boxed().collect(Collectors.toSet());
    List<Mixture> pairs =
        pairsOf(model).stream()
            .filter(pair -> Arrays.stream(pair.parents()).allMatch(allowed::contains))
            .toList();
    List<Mixture> merges =
        pairs.stream()
            .filter(fit -> isMerge(model, fit))
            .sorted(Comparator.comparingDouble(Mixture::residual))
            .toList();
    if (merges.isEmpty()) {
      return pairs.stream().min(Comparator.comparingDouble(Mixture::unexplained));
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
