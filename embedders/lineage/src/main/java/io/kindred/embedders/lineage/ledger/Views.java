package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.trace.Grid;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.IdentityHashMap;
import java.util.List;

/** Compares folds, and remembers each tensor's view. Not thread-safe. */
final class Views {
  private final int period;
  private final IdentityHashMap<Trace, Turned> known = new IdentityHashMap<>();
  private final IdentityHashMap<Trace, Turned> transposes = new IdentityHashMap<>();

  /** A tensor in one of its two orientations. */
  record Turned(Trace stored, Trace trace, double[] view, double norm) {
    @SuppressWarnings("ReferenceEquality")
    boolean transposed() {
      return stored != trace;
    }

    double cosine(Turned other) {
      return norm == 0 || other.norm == 0 ? 0 : Matrices.dot(view, other.view) / norm / other.norm;
    }
  }

  Views(int period) {
    this.period = period;
  }

  /** The period at which this tensor is compared. */
  int periodOf(Trace trace) {
    return trace.isVector() ? trace.fold().period() : period;
  }

  Turned of(Trace trace) {
    return known.computeIfAbsent(trace, stored -> turned(stored, stored));
  }

  /** The tensor as stored, and transposed unless it is a vector. */
  List<Turned> bothWays(Trace trace) {
    return trace.isVector()
        ? List.of(of(trace))
        : List.of(of(trace), transposes.computeIfAbsent(trace, t -> turned(t, t.transpose())));
  }

  private Turned turned(Trace stored, Trace trace) {
    double[] view = Grid.of(trace, periodOf(stored), periodOf(stored)).view(trace);
    return new Turned(stored, trace, view, Math.sqrt(Matrices.dot(view, view)));
  }
}
