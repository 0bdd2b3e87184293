package io.kindred.server.page;

import java.util.Locale;

/** What a search says of a node or an edge. The page's style sheet has a colour of each name. */
enum Mark {
  MATCHED,
  ADDED,
  CHANGED,
  REMOVED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
