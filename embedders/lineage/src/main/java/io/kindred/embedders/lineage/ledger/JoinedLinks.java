package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Grid;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Links a tensor with the pieces that the other model stores apart: fused query, key and value
 * weights, in any interleaving of their heads, a gate with its up projection, or single heads. The
 * fold of the whole is the sum of its pieces' folds.
 */
final class JoinedLinks {
  /** Pieces may be interleaved in runs of any multiple of this. */
  private static final int SHORTEST_RUN = 4;

  private static final double LEAST_COSINE = 0.6;
  private static final double AMPLE_COSINE = 0.98;
  private static final double LEAST_SURPRISE = 20;
  private static final long MOST_PRODUCTS = 1 << 26;

  private final Views views;
  private final Map<Grid, IdentityHashMap<Trace, double[]>> onGrids = new HashMap<>();

  JoinedLinks(Views views) {
    this.views = views;
  }

  /** Links what it can of the free tensors that are wanted, which are all vectors or all not. */
  void link(Books books, Predicate<Trace> wanted) {
    List<Trace> query = books.freeQuery(wanted);
    long cells = query.stream().mapToLong(trace -> views.of(trace).view().length).sum();
    if (cells * books.freeCandidate(wanted).size() > MOST_PRODUCTS) {
      return;
    }
    for (Trace whole : query) {
      find(whole, books.freeCandidate(wanted)).ifPresent(books::add);
    }
    for (Trace whole : books.freeCandidate(wanted)) {
      find(whole, books.freeQuery(wanted)).map(Link::reversed).ifPresent(books::add);
    }
  }

  /** The best link, with the whole on the query's side. */
  private Optional<Link> find(Trace stored, List<Trace> free) {
    Link best = null;
    for (Views.Turned whole : views.bothWays(stored)) {
      List<Views.Turned> pieces =
          free.stream()
              .flatMap(trace -> views.bothWays(trace).stream())
              .filter(piece -> fits(piece.trace(), whole.trace()))
              .toList();
      int period = views.periodOf(stored);
      for (int run = period; run >= SHORTEST_RUN && pieces.size() >= 2; run /= 2) {
        Link link = new Puzzle(whole, pieces, Grid.of(whole.trace(), period, run)).solve();
        if (link != null && (best == null || link.distance() < best.distance() / 2)) {
          best = link;
        }
        if (best != null && best.cosine() >= AMPLE_COSINE) {
          return Optional.of(best);
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Pieces are joined along the columns. */
  private static boolean fits(Trace piece, Trace whole) {
    return piece.rows() == whole.rows()
        && piece.taps() == whole.taps()
        && piece.role() == whole.role()
        && piece.columns() < whole.columns()
        && piece.columns() % SHORTEST_RUN == 0;
  }

  /** The search for the pieces of one whole, on one grid. */
  private final class Puzzle {
    private final Views.Turned whole;
    private final List<Views.Turned> pieces;
    private final double[] target;
    private final double[][] parts;

    Puzzle(Views.Turned whole, List<Views.Turned> pieces, Grid grid) {
      this.whole = whole;
      this.pieces = pieces;
      target = grid.view(whole.trace());
      IdentityHashMap<Trace, double[]> known =
          onGrids.computeIfAbsent(grid, any -> new IdentityHashMap<>());
      parts =
          pieces.stream()
              .map(piece -> known.computeIfAbsent(piece.trace(), grid::view))
              .toArray(double[][]::new);
    }

    @Nullable Link solve() {
      List<List<Integer>> choices = new ArrayList<>(List.of(pursue()));
      if (whole.stored().isVector() || choices.get(0).size() > 0) {
        IntStream.range(0, pieces.size()).mapToObj(this::neighbours).forEach(choices::add);
      }
      return choices.stream()
          .filter(chosen -> length(chosen) == whole.trace().columns())
          .min(Comparator.comparingDouble(chosen -> Matrices.distance(target, sum(chosen))))
          .map(this::weigh)
          .orElse(null);
    }

    /** Takes, while there is room, the piece that explains most of what is left. */
    private List<Integer> pursue() {
      List<Integer> chosen = new ArrayList<>();
      double[] left = target.clone();
      for (long room = whole.trace().columns(); room > 0; ) {
        int best = -1;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < parts.length; i++) {
          double gain = 2 * Matrices.dot(left, parts[i]) - Matrices.dot(parts[i], parts[i]);
          if (gain > most && pieces.get(i).trace().columns() <= room && !isTaken(i, chosen)) {
            best = i;
            most = gain;
          }
        }
        if (best < 0 || (chosen.isEmpty() && most <= 0)) {
          break;
        }
        chosen.add(best);
        room -= pieces.get(best).trace().columns();
        Matrices.add(left, parts[best], -1);
      }
      return chosen;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isTaken(int piece, List<Integer> chosen) {
      return chosen.stream().anyMatch(i -> pieces.get(i).stored() == pieces.get(piece).stored());
    }

    /**
     * The pieces that follow this one in the file and lie as it does, until they fill the whole.
     */
    private List<Integer> neighbours(int first) {
      List<Integer> chosen = new ArrayList<>();
      long room = whole.trace().columns();
      for (int i = first; i < pieces.size() && room > 0; i++) {
        if (pieces.get(i).transposed() == pieces.get(first).transposed()) {
          chosen.add(i);
          room -= pieces.get(i).trace().columns();
        }
      }
      return chosen;
    }

    private long length(List<Integer> chosen) {
      return chosen.stream().mapToLong(i -> pieces.get(i).trace().columns()).sum();
    }

    private double[] sum(List<Integer> chosen) {
      double[] sum = new double[target.length];
      chosen.forEach(i -> Matrices.add(sum, parts[i], 1));
      return sum;
    }

    private @Nullable Link weigh(List<Integer> chosen) {
      double[] sum = sum(chosen);
      double norm = Math.sqrt(Matrices.dot(target, target));
      double cosine = Matrices.dot(target, sum) / norm / Math.sqrt(Matrices.dot(sum, sum));
      double freedom =
          Math.min(chosen.size() * Math.log(pieces.size()), pieces.size() * Math.log(2));
      double surprise = -target.length / 2.0 * Math.log1p(-Math.min(1, cosine * cosine)) - freedom;
      if (!(cosine >= LEAST_COSINE && surprise >= LEAST_SURPRISE)) {
        return null;
      }
      List<Trace> found = chosen.stream().sorted().map(i -> pieces.get(i).stored()).toList();
      Precision coarser =
          found.stream()
              .map(Trace::precision)
              .reduce(whole.trace().precision(), Precision::coarser);
      boolean storedAlike =
          found.stream().allMatch(t -> t.precision() == whole.trace().precision());
      Precision allowed = storedAlike && !coarser.quantised() ? Precision.SINGLE : coarser;
      boolean near =
          Matrices.distance(target, sum) <= norm * Rounding.tolerance(allowed, target.length);
      return new Link(
          List.of(whole.stored()),
          found,
          Link.distanceAt(cosine),
          near ? Rounding.unconfirmed(coarser) : Sameness.CHANGED,
          storedAlike ? Set.of(Change.REGROUPED) : EnumSet.of(Change.REGROUPED, Change.ROUNDED));
    }
  }
}
