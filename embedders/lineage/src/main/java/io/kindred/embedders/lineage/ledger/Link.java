package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Tensors of two models that correspond. One side has several if the other stores them fused.
 *
 * @param distance between their directions: 0 if equal, and √2 if independent
 * @param undone what lies between them besides a change of values
 */
public record Link(
    List<Trace> query,
    List<Trace> candidate,
    double distance,
    Sameness sameness,
    Set<Change> undone) {
  /** Copies first, then the nearest. */
  static final Comparator<Link> BEST_FIRST =
      Comparator.comparing((Link link) -> !link.sameness.allowsCopy())
          .thenComparingDouble(Link::distance);

  Link(Trace query, Trace candidate, double distance, Sameness sameness, Set<Change> undone) {
    this(List.of(query), List.of(candidate), distance, sameness, undone);
  }

  static double distanceAt(double cosine) {
    return Math.sqrt(Math.max(0, 2 - 2 * cosine));
  }

  /**
   * From 1 for equal tensors to 0 for independent ones. Relatives lie within a few hundredths of
   * each other, and the root spreads those out.
   */
  public static double closenessAt(double cosine) {
    return Math.max(0, 1 - Math.sqrt(distanceAt(cosine) / Math.sqrt(2)));
  }

  public double cosine() {
    return 1 - distance * distance / 2;
  }

  /** Whether one tensor faces one of the same shape, with each neuron where and as it was. */
  public boolean inPlace() {
    return query.size() + candidate.size() == 2
        && EnumSet.of(Change.TRANSPOSED, Change.ROUNDED, Change.PRUNED).containsAll(undone);
  }

  /** The candidate's first tensor, turned as the query's lies. */
  public Trace facing() {
    Trace stored = candidate.get(0);
    return undone.contains(Change.TRANSPOSED) ? stored.transpose() : stored;
  }

  Link reversed() {
    return new Link(candidate, query, distance, sameness, undone);
  }
}
