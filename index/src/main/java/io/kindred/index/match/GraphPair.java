package io.kindred.index.match;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;

/**
 * One query beside one stored graph after another, with their labels numbered alike. Direction
 * counts only if both have it. Not thread-safe.
 */
public final class GraphPair {
  private final byte[] bytes;
  private final PackedGraph asWritten;
  private final PackedGraph undirected;
  private final PackedGraph stored = new PackedGraph();

  public GraphPair(Graph query) {
    bytes = GraphCodec.encode(query);
    asWritten = new PackedGraph().load(bytes, 0);
    undirected = query.isDirected() ? new PackedGraph().load(bytes, 0).dropDirection() : asWritten;
  }

  /** Turns to the graph stored at {@code offset}. */
  public GraphPair load(byte[] payload, int offset) {
    stored.load(payload, offset);
    if (!asWritten.isDirected()) {
      stored.dropDirection();
    }
    stored.adoptLabelsOf(asWritten);
    return this;
  }

  /** The query as it compares with the loaded graph: always one of the same two objects. */
  public PackedGraph query() {
    return stored.isDirected() ? asWritten : undirected;
  }

  /** Whether either graph has {@link LooseLabels}. */
  boolean isLoose() {
    return LooseLabels.areIn(asWritten) || LooseLabels.areIn(stored);
  }

  /** A view of the query that the caller may change. */
  PackedGraph copyOfQuery() {
    return new PackedGraph().load(bytes, 0);
  }

  public PackedGraph stored() {
    return stored;
  }
}
