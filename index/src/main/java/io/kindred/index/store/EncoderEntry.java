package io.kindred.index.store;

import io.kindred.embedders.Task;

/**
 * An encoder of a collection, described well enough to choose it without loading it.
 *
 * @param digest the SHA-256 of its file, which also names that file
 * @param steps its training steps; 0 if untrained
 */
public record EncoderEntry(String name, String digest, String architecture, Task task, long steps) {
  /** The name of the encoder that a collection of graphs trains for itself. */
  public static final String DEFAULT = "default";

  public boolean isTrained() {
    return steps > 0;
  }
}
