package io.kindred.storage.graph.read;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.io.InputStream;

/**
 * A format of graphs that another jar adds, by listing the class in {@code META-INF/services} under
 * this interface's name. One instance serves all threads, and its constructor does no work.
 */
@PublicApi(Tier.ADVANCED)
public interface GraphReader {
  /** Takes what a file holds. Lines count from 1; a binary format counts its records instead. */
  interface Sink {
    /** Takes a graph. With an empty id, it is named after the file and its number there. */
    void add(long line, String id, Graph graph, Metadata metadata);

    /** Reports a bad record. Reading goes on with the next, if the caller skips bad ones. */
    void reject(long line, String reason);

    /** Tells the user of something in the file that the graphs do not keep. */
    void warn(String sentence);
  }

  /** The name that {@code --format} takes. */
  String name();

  /**
   * Whether the file surely is in this format. It is asked before Kindred's own readers, so that
   * its files are not taken for the zip, JSON or edge list that they may also be.
   *
   * @param fileName without its folder and any {@code .gz}
   * @param head the first 64 KiB, or all of a shorter file
   */
  boolean accepts(String fileName, byte[] head);

  /**
   * Gives the sink the file's graphs, in order, and lets pass whatever the sink throws.
   *
   * @param content with any gzip unpacked; the caller closes it
   * @throws IOException for a fault of the whole file, which is reported with the file's name
   */
  void read(InputStream content, Sink sink) throws IOException;
}
