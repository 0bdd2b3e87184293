package io.kindred.storage.checkpoint;

import io.kindred.storage.checkpoint.binary.Bytes;
import java.nio.file.Path;
import java.util.List;

/**
 * One way of storing a model. Implementations hold no state. Other jars add theirs as a {@link
 * CheckpointReader}.
 */
public interface CheckpointFormat {
  /** Whether the content starts as this format does, even if it is damaged later. Never throws. */
  boolean recognises(Bytes content);

  /**
   * Reads the headers, and checks that every value they promise is there.
   *
   * @throws InputException if the file is damaged or holds no model
   */
  Checkpoint read(Path file, Bytes content);

  /** Whether a folder stands for such a file only if it has no model in another format. */
  default boolean isLastResort() {
    return false;
  }

  /** The other files that hold this model's values. */
  default List<Path> parts(Path file, Bytes content) {
    return List.of();
  }
}
