package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.align.LayerMatch;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Links tensors whose neurons were moved, rescaled or removed. Aligning the sampled layers shows
 * what was done; the {@link Extremes} then follow it through the tensors that were not sampled.
 */
final class AlignedLinks {
  private static final Set<Change> DISGUISES =
      EnumSet.of(Change.PERMUTED, Change.RESCALED, Change.FLIPPED);

  /** The extremes of independent layers lie about a quarter of the figures' spread apart. */
  private static final double SHARE_OF_SPREAD = 0.04;

  private static final long MOST_PAIRS = 1 << 20;

  private final List<Link> disguised = new ArrayList<>();
  private final List<Link> others = new ArrayList<>();
  private final Set<Change> disguises = EnumSet.noneOf(Change.class);

  AlignedLinks(Inventory query, Inventory candidate, List<LayerMatch> matches, PlaceLinks places) {
    Map<String, Trace> ours = byName(query);
    Map<String, Trace> theirs = byName(candidate);
    for (LayerMatch match : matches) {
      if (match.telling() || match.copied()) {
        Trace one = ours.get(match.query().origin().name());
        Trace other = theirs.get(match.candidate().origin().name());
        if (one != null && other != null) {
          add(match, one, other, places);
        } else if (match.telling()) {
          disguises.addAll(match.changes());
        }
      }
    }
    disguises.retainAll(DISGUISES);
  }

  private static Map<String, Trace> byName(Inventory model) {
    Map<String, Trace> byName = new HashMap<>();
    model.traces().stream().filter(Trace::hasFold).forEach(t -> byName.putIfAbsent(t.name(), t));
    return byName;
  }

  private void add(LayerMatch match, Trace query, Trace candidate, PlaceLinks places) {
    Set<Change> changes = match.changes();
    double distance = Link.distanceAt(match.cosine());
    boolean sameShape = query.shapeClass().equals(candidate.shapeClass());
    // The search also swaps a few faint neurons, which is no disguise if the layers are as near as
    // they lie.
    boolean nearInPlace =
        sameShape
            && !changes.contains(Change.RESCALED)
            && places
                .between(query, candidate)
                .filter(link -> link.inPlace() && link.distance() <= 2 * distance + 0.005)
                .isPresent();
    if (sameShape && !nearInPlace && !Collections.disjoint(changes, DISGUISES)) {
      Precision coarser = query.precision().coarser(candidate.precision());
      Sameness sameness = match.copied() ? Rounding.unconfirmed(coarser) : Sameness.CHANGED;
      disguised.add(new Link(query, candidate, distance, sameness, changes));
      disguises.addAll(changes);
    } else if (match.telling() && !nearInPlace) {
      others.add(new Link(query, candidate, distance, Sameness.CHANGED, changes));
    }
  }

  /** Links between sampled layers of one shape, of which one was disguised. */
  List<Link> disguised() {
    return disguised;
  }

  /** Links between sampled layers that the folds miss, such as those that lost neurons. */
  List<Link> others() {
    return others;
  }

  /** Links between tensors of one shape with the same extremes, if some layer was disguised. */
  Stream<Link> byExtremes(List<Trace> query, List<Trace> candidate) {
    if (disguises.isEmpty() || (long) query.size() * candidate.size() > MOST_PAIRS) {
      return Stream.empty();
    }
    return query.stream()
        .flatMap(
            ours ->
                candidate.stream()
                    .filter(
                        theirs ->
                            ours.size() == theirs.size()
                                && ours.shapeClass().equals(theirs.shapeClass()))
                    .flatMap(theirs -> byExtremes(ours, theirs).stream()));
  }

  private Optional<Link> byExtremes(Trace query, Trace candidate) {
    Precision coarser = query.precision().coarser(candidate.precision());
    double tolerance = Rounding.tolerance(coarser, 0);
    double gap;
    if (query.isVector()) {
      gap = query.columnSide().extremes().distance(candidate.columnSide().extremes()) / tolerance;
    } else {
      gap =
          Math.min(
              Math.max(
                  gap(query.rowSide(), candidate.rowSide()),
                  gap(query.columnSide(), candidate.columnSide())),
              Math.max(
                  gap(query.rowSide(), candidate.columnSide()),
                  gap(query.columnSide(), candidate.rowSide())));
      gap /= coarser.quantised() ? 2 * SHARE_OF_SPREAD : SHARE_OF_SPREAD;
    }
    // The distance is not measured; it stands behind any link whose distance is.
    return gap <= 1
        ? Optional.of(
            new Link(
                query, candidate, tolerance * (1 + gap), Rounding.unconfirmed(coarser), disguises))
        : Optional.empty();
  }

  private static double gap(Trace.Side ours, Trace.Side theirs) {
    return ours.extremes().distance(theirs.extremes()) / (ours.extremes().spread() + 1e-4);
  }
}
