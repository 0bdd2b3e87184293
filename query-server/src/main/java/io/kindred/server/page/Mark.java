package io.kindred.server.page;

import java.util.Locale;
import java.util.Optional;

/** What a search says of a node or an edge. The page's style sheet has a colour of each name. */
enum Mark {
  MATCHED,
  ADDED,
  CHANGED,
  REMOVED,
  /** How much of a node's surroundings the query has too: most, much, or some. */
  ALIKE_MOST,
  ALIKE_MUCH,
  ALIKE_SOME;

  /** The shade for a share from 0 to 1; none for a small one. */
  static Optional<Mark> ofShare(double share) {
    return share >= 0.7
        ? Optional.of(ALIKE_MOST)
        : share >= 0.45
            ? Optional.of(ALIKE_MUCH)
            : Optional.of(ALIKE_SOME).filter(some -> share >= 0.25);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
