package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Links tensors whose neurons lie where they lay, by their digests and folds. */
final class PlaceLinks {
  /** Folds of independent tensors stray this many standard deviations once in three million. */
  private static final double DEVIATIONS = 5;

  private static final double SURE_COSINE = 0.9;

  /**
   * Where all pairs of one shape would take more, a tensor is tried only by its name and its turn.
   */
  private static final long MOST_PRODUCTS = 1 << 27;

  private static final int FEWEST_CELLS = 64;
  private static final long MOST_RESIZED_PAIRS = 1 << 17;

  /** A fit of scales to a patch is noisier than a fold, and must be this much nearer to count. */
  private static final double PATCH_HANDICAP = 1.5;

  private final Views views;

  PlaceLinks(Views views) {
    this.views = views;
  }

  /** Links equal tensors, namesakes first. */
  void linkEqual(Books books) {
    linkEqual(books, trace -> List.of(trace.digest(), trace.shapeClass(), trace.name()));
    linkEqual(books, trace -> List.of(trace.digest(), trace.shapeClass()));
  }

  private void linkEqual(Books books, Function<Trace, Object> key) {
    Map<Object, Queue<Trace>> theirs = new HashMap<>();
    books
        .freeCandidate(trace -> true)
        .forEach(t -> theirs.computeIfAbsent(key.apply(t), k -> new ArrayDeque<>()).add(t));
    for (Trace ours : books.freeQuery(trace -> true)) {
      Queue<Trace> twins = theirs.get(key.apply(ours));
      if (twins != null && !twins.isEmpty()) {
        books.add(equal(ours, twins.remove()));
      }
    }
  }

  private Link equal(Trace ours, Trace theirs) {
    boolean turned =
        ours.rows() != theirs.rows()
            || (ours.rows() == ours.columns()
                && ours.hasFold()
                && views.of(ours).norm() > 0
                && views.of(ours).cosine(views.of(theirs)) < 0.999);
    return new Link(ours, theirs, 0, Sameness.EQUAL, turned ? Set.of(Change.TRANSPOSED) : Set.of());
  }

  /** The links worth considering between tensors of one shape. */
  Stream<Link> offers(List<Trace> query, List<Trace> candidate) {
    Map<List<Long>, List<Trace>> theirs = byShape(candidate);
    List<Link> offers = new ArrayList<>();
    byShape(query)
        .forEach((shape, ours) -> offer(ours, theirs.getOrDefault(shape, List.of()), offers));
    return offers.stream();
  }

  private static Map<List<Long>, List<Trace>> byShape(List<Trace> traces) {
    return traces.stream()
        .filter(Trace::hasFold)
        .collect(Collectors.groupingBy(Trace::shapeClass, LinkedHashMap::new, Collectors.toList()));
  }

  private void offer(List<Trace> query, List<Trace> candidate, List<Link> offers) {
    Map<String, Trace> byName = new HashMap<>();
    candidate.forEach(trace -> byName.put(trace.name(), trace));
    int cells = Math.max(FEWEST_CELLS, query.get(0).fold().cells().length);
    boolean crowded = (long) query.size() * candidate.size() * cells > MOST_PRODUCTS;
    for (int i = 0; i < query.size(); i++) {
      Trace ours = query.get(i);
      Optional<Link> named =
          Optional.ofNullable(byName.get(ours.name())).flatMap(t -> between(ours, t));
      // The gains of all a model's norms are alike, so a vector's namesake must be very near.
      if (named.filter(link -> link.distance() < (ours.isVector() ? 0.005 : 0.4)).isPresent()) {
        offers.add(named.get());
      } else {
        List<Trace> tried = crowded ? List.of(candidate.get(i % candidate.size())) : candidate;
        named.ifPresent(offers::add);
        tried.forEach(theirs -> between(ours, theirs).ifPresent(offers::add));
      }
    }
  }

  /** The link between two tensors of one shape, unless they are no more alike than strangers. */
  Optional<Link> between(Trace query, Trace candidate) {
    if (query.digest() == candidate.digest()) {
      return Optional.of(equal(query, candidate));
    }
    if ((query.role() == Trace.Role.UPDATE) != (candidate.role() == Trace.Role.UPDATE)) {
      return Optional.empty();
    }
    Views.Turned ours = views.of(query);
    Views.Turned theirs = null;
    double cosine = -2;
    for (Views.Turned turned : views.bothWays(candidate)) {
      double found = turned.trace().rows() == query.rows() ? ours.cosine(turned) : -2;
      if (found > cosine) {
        theirs = turned;
        cosine = found;
      }
    }
    if (theirs == null) {
      return Optional.empty();
    }
    boolean alike = cosine >= leastCosine(ours.view().length);
    boolean faint = Math.max(ours.norm(), theirs.norm()) < 1e-6 * Math.sqrt((double) query.size());
    if (!alike && !faint && !query.name().equals(candidate.name())) {
      return Optional.empty();
    }
    return Optional.of(weigh(ours, theirs, cosine))
        .filter(link -> alike || link.sameness().allowsCopy());
  }

  private static double leastCosine(int cells) {
    return Math.min(SURE_COSINE, DEVIATIONS / Math.sqrt(cells));
  }

  private static Link weigh(Views.Turned ours, Views.Turned theirs, double cosine) {
    Trace query = ours.trace();
    Trace candidate = theirs.trace();
    Set<Change> undone = EnumSet.noneOf(Change.class);
    if (theirs.transposed()) {
      undone.add(Change.TRANSPOSED);
    }
    if (query.precision() != candidate.precision()) {
      undone.add(Change.ROUNDED);
    }
    double gap = Matrices.distance(ours.view(), theirs.view());
    double norm = Math.max(ours.norm(), theirs.norm());
    Precision coarser = query.precision().coarser(candidate.precision());
    double tolerance = Rounding.tolerance(coarser, query.size());
    PatchPair patches = new PatchPair(query.patch(), candidate.patch());
    Sameness sameness = Rounding.judge(query, candidate, gap, norm, cosine);
    double distance = sameness.allowsCopy() && cosine < 0.5 ? 0 : Link.distanceAt(cosine);
    if (gap <= tolerance * norm && patches.areUnlike()) {
      // Whole heads have changed places, which a fold does not show.
      undone.add(Change.PERMUTED);
      sameness = Rounding.unconfirmed(coarser);
    } else if (sameness == Sameness.PRUNED) {
      undone.add(Change.PRUNED);
    } else if (sameness != Sameness.SAME && query.role() != Trace.Role.UPDATE) {
      double rescaled = patches.distanceAfterRescaling();
      boolean clear =
          PATCH_HANDICAP * rescaled + PatchPair.OWN_ROUNDING < patches.distance() && rescaled < 0.5;
      // AWQ scales a group's weights apart before it rounds them, which is hard on the faint ones.
      boolean scaledToRound =
          (Rounding.isCalibrated(query) || Rounding.isCalibrated(candidate))
              && !query.dtype().equals(candidate.dtype())
              && gap > tolerance * norm
              && rescaled <= 2.5 * tolerance
              && rescaled < patches.distance();
      if (clear || scaledToRound) {
        undone.add(Change.RESCALED);
        distance = Math.min(distance, PATCH_HANDICAP * rescaled);
        boolean near = scaledToRound || rescaled <= Math.max(tolerance, PatchPair.OWN_ROUNDING);
        sameness = near ? Rounding.unconfirmed(coarser) : Sameness.CHANGED;
      }
    }
    return new Link(query, theirs.stored(), distance, sameness, undone);
  }

  /** Links for matrices of which one side grew or shrank at its end, as a vocabulary does. */
  Stream<Link> resizedOffers(List<Trace> query, List<Trace> candidate) {
    List<Link> offers = new ArrayList<>();
    if ((long) query.size() * candidate.size() > MOST_RESIZED_PAIRS) {
      return offers.stream();
    }
    for (Trace trace : query) {
      Views.Turned ours = views.of(trace);
      for (Trace other : candidate) {
        for (Views.Turned theirs : views.bothWays(other)) {
          Trace turned = theirs.trace();
          if ((trace.rows() == turned.rows()) != (trace.columns() == turned.columns())
              && trace.taps() == turned.taps()
              && Math.min(trace.rows(), turned.rows())
                  >= Math.min(trace.rows(), views.periodOf(trace))
              && ours.view().length == theirs.view().length
              && ours.cosine(theirs) >= Math.max(0.4, leastCosine(ours.view().length))) {
            double distance = Link.distanceAt(ours.cosine(theirs));
            offers.add(new Link(trace, other, distance, Sameness.CHANGED, Set.of(Change.RESIZED)));
          }
        }
      }
    }
    return offers.stream();
  }
}
