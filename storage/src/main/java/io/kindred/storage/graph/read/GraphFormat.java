package io.kindred.storage.graph.read;

import io.kindred.storage.text.Sample;
import java.util.List;

/**
 * A way of saving graphs. Implementations hold no state. Other jars add theirs as a {@link
 * GraphReader}.
 */
public interface GraphFormat {
  /** The name that {@code --format} takes. */
  String name();

  /** Whether a file that starts like this is in this format. Must not load a library. */
  boolean recognizes(Sample sample);

  /** Usual extensions: other names for the format, and the last resort of detection. */
  List<String> extensions();

  /**
   * Emits the file's records in order.
   *
   * @throws InputException for a fault after which nothing more can be read
   */
  void read(Reading reading);
}
