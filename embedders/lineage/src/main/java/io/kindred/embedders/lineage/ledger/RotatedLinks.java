package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Angles;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Links matrices of which one side was rotated, sliced or permuted, by the {@link Angles} between
 * the neurons of the other side.
 *
 * <p>Layers that read the same neurons have like angles between them, so chance is not 0 here. It
 * is measured for each matrix: the best agreement with any of the candidate's other matrices.
 */
final class RotatedLinks {
  /** The highest agreement seen between different layers of one trained transformer. */
  private static final double OTHER_LAYERS = 0.66;

  /** With fewer other matrices than this, chance cannot be measured and is taken to be that. */
  private static final int FEWEST_OTHERS = 3;

  /** A link must get this share of the way from chance to 1. */
  private static final double LEAST_EXCESS = 0.4;

  private static final double DEVIATIONS = 3.5;
  private static final long MOST_PAIRS = 1 << 18;

  private RotatedLinks() {}

  /**
   * The links that beat chance.
   *
   * @param all the candidate's matrices, free or not
   * @param aligned what aligning showed of other layers, which may name the change better
   */
  static Stream<Link> offers(List<Trace> free, List<Trace> all, List<Link> aligned) {
    if ((long) free.size() * all.size() > MOST_PAIRS) {
      return Stream.empty();
    }
    return free.stream().flatMap(query -> best(query, all, aligned).stream());
  }

  private static Optional<Link> best(Trace query, List<Trace> all, List<Link> aligned) {
    Trace best = null;
    double highest = 0;
    double second = 0;
    Set<Long> seen = new HashSet<>();
    for (Trace candidate : all) {
      double agreement = agreement(query, candidate);
      if (agreement > -1 && seen.add(candidate.digest())) {
        second = Math.max(second, Math.min(highest, agreement));
        best = agreement > highest ? candidate : best;
        highest = Math.max(highest, agreement);
      }
    }
    if (best == null) {
      return Optional.empty();
    }
    int cosines = Math.min(query.rowSide().angles().count(), best.rowSide().angles().count());
    double noise = DEVIATIONS / Math.sqrt(Math.max(66, cosines));
    double chance = Math.max(second, seen.size() > FEWEST_OTHERS ? noise : OTHER_LAYERS);
    return highest - chance >= LEAST_EXCESS * (1 - chance) && chance < 0.99
        ? Optional.of(link(query, best, highest, aligned))
        : Optional.empty();
  }

  private static Link link(Trace query, Trace candidate, double agreement, List<Link> aligned) {
    // Each cosine has two neurons that may have moved, so agreement falls twice as fast.
    double distance = Link.distanceAt(Math.sqrt(agreement));
    boolean sameShape = query.shapeClass().equals(candidate.shapeClass());
    Optional<Link> like =
        aligned.stream()
            .filter(link -> link.query().get(0).shapeClass().equals(query.shapeClass()))
            .filter(link -> link.undone().contains(sameShape ? Change.PERMUTED : Change.RESIZED))
            .min(Link.BEST_FIRST);
    if (like.isEmpty()) {
      Set<Change> undone =
          sameShape ? Set.of(Change.ROTATED) : EnumSet.of(Change.ROTATED, Change.RESIZED);
      return new Link(query, candidate, distance, Sameness.CHANGED, undone);
    }
    // Quantisation blurs the extremes, by which a permuted copy is otherwise known.
    Precision coarser = query.precision().coarser(candidate.precision());
    boolean copy =
        like.get().sameness() == Sameness.WITHIN_ROUNDING
            && coarser.quantised()
            && distance <= Rounding.tolerance(coarser, query.size());
    return new Link(
        query,
        candidate,
        distance,
        copy ? Sameness.WITHIN_ROUNDING : Sameness.CHANGED,
        like.get().undone());
  }

  /** The best agreement of two sides of one length, or -1 if there are none. */
  private static double agreement(Trace query, Trace candidate) {
    if (query.size() > 2 * candidate.size() || candidate.size() > 2 * query.size()) {
      return -1;
    }
    return Math.max(
        agreement(query.rows(), query.rowSide().angles(), candidate),
        agreement(query.columns(), query.columnSide().angles(), candidate));
  }

  private static double agreement(long length, Angles angles, Trace candidate) {
    return Math.max(
        length == candidate.rows() ? angles.agreement(candidate.rowSide().angles()) : -1,
        length == candidate.columns() ? angles.agreement(candidate.columnSide().angles()) : -1);
  }
}
