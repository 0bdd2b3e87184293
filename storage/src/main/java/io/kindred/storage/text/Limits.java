package io.kindred.storage.text;

import io.kindred.storage.InputException;

/**
 * What one record may cost. Files are streamed, so their size is not limited; a record is held
 * whole, so its limits follow the heap and are met long before memory runs out.
 */
public final class Limits {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** Characters in one line, row or graph. */
  public static final int RECORD_CHARACTERS = (int) Math.min(HEAP / 32, 1 << 28);

  /** Lines, commas and opening brackets in one record: each may cost an object, however short. */
  public static final int RECORD_PARTS = (int) Math.min(HEAP / 256, 1 << 26);

  /** Columns of a table. */
  public static final int COLUMNS = 16_384;

  /** Nodes and edges of one graph, together. */
  public static final int GRAPH_ELEMENTS = (int) Math.min(HEAP / 512, 20_000_000);

  /** About what a node or an edge takes as text, to weigh graphs that come in no such form. */
  public static final int ELEMENT_CHARACTERS = 12;

  /** Characters of all the records that wait in memory together, unless one alone has more. */
  public static final long WAITING_CHARACTERS = HEAP / 256;

  /** Levels of brackets or elements inside one another. */
  public static final int NESTING = 200;

  /** Ends the message of a limit that follows the heap. */
  public static final String MORE_MEMORY = "; a larger Java heap (-Xmx) raises this limit";

  private Limits() {}

  /** Refuses a graph with too many nodes and edges. */
  public static void checkGraphSize(long elements, String place) {
    if (elements > GRAPH_ELEMENTS) {
      throw new InputException(
          place, "the graph has more than " + GRAPH_ELEMENTS + " nodes and edges" + MORE_MEMORY);
    }
  }

  /** Refuses nesting that would exhaust the stack. */
  public static void checkNesting(int depth, Text text) {
    if (depth > NESTING) {
      throw text.error("nested more than " + NESTING + " levels deep");
    }
  }
}
