package io.kindred.storage.checkpoint;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A format of models that another jar adds, by listing the class in {@code META-INF/services} under
 * this interface's name. One instance serves all threads, and its constructor does no work.
 */
@PublicApi(Tier.ADVANCED)
public interface CheckpointReader {
  /**
   * Whether the file surely is in this format, even if it is damaged later. It is asked before
   * Kindred's own readers.
   *
   * @param head the first 4 KiB, or all of a shorter file
   */
  boolean accepts(byte[] head);

  /**
   * Opens the model. Values may be read later, until the checkpoint is closed.
   *
   * @throws IOException for a fault, which is reported with the file's name
   */
  Checkpoint read(Path file) throws IOException;
}
