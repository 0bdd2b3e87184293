package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;

/** A record cut from its file, whose costly parsing may be done later, on any thread. */
@FunctionalInterface
public interface PendingRecord {
  /**
   * Parses the record.
   *
   * @throws InputException if this record is bad, which says nothing of the others
   */
  GraphRecord parse();

  /** As {@link #parse}, but a SMILES may also be a piece of an aromatic system. */
  default GraphRecord parseQuery() {
    return parse();
  }

  /**
   * A hash of what the text says and the graph does not, such as stereo or coordinates, by which
   * two records of one graph are still told apart. Ask only once {@link #parse} has succeeded.
   */
  default int spelling() {
    return 0;
  }

  /** A record already known to be bad. */
  static PendingRecord failed(InputException fault) {
    return () -> {
      throw fault;
    };
  }
}
