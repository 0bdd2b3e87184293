package io.kindred.index.search;

import io.kindred.index.match.CostUnits;
import io.kindred.index.match.EditSearch;
import io.kindred.index.match.Isomorphs;
import io.kindred.index.store.Snapshot;
import org.jspecify.annotations.Nullable;

/** A graph that may be a hit, and what is known of its edit distance. One thread's at a time. */
final class EditCandidate {
  final Snapshot.Address address;
  long lower;

  /** The cost of {@link #mapping}. */
  long upper = CostUnits.UNLIMITED;

  int @Nullable [] mapping;

  /** Whether the solver has seen it. */
  boolean tested;

  /** Whether it is a hit, or known not to be needed. */
  boolean settled;

  EditCandidate(Snapshot.Address address, long lower) {
    this.address = address;
    this.lower = lower;
  }

  void learn(EditSearch solver) {
    lower = Math.max(lower, solver.lower());
    if (solver.upper() < upper) {
      upper = solver.upper();
      mapping = solver.mapping();
    }
  }

  void learn(EditCandidate leader, Isomorphs.Copy<?> copy) {
    lower = Math.max(lower, leader.lower);
    if (leader.mapping != null && leader.upper < upper) {
      upper = leader.upper;
      mapping = copy.translate(leader.mapping);
    }
  }
}
