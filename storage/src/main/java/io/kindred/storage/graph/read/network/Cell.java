package io.kindred.storage.graph.read.network;

import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.text.Notes;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** A cell of a NAS benchmark: a directed graph of operations from its first node to its last. */
public final class Cell {
  static final String INPUT = "input";
  static final String OUTPUT = "output";

  /** The operation that lets nothing through. */
  private static final String NONE = "none";

  private final String place;
  private final List<String> operations;
  private final boolean[][] feeds;

  Cell(String place, List<String> operations, boolean[][] feeds) {
    this.place = place;
    this.operations = operations;
    this.feeds = feeds;
  }

  /** The cell without the operations that cannot affect its output. */
  public GraphRecord toRecord(String id, Metadata metadata, Notes notes) {
    int size = operations.size();
    BitSet kept = reached(0, true);
    kept.and(reached(size - 1, false));
    kept.set(0);
    kept.set(size - 1);
    if (kept.cardinality() < size) {
      notes.add("operations on no path from input to output are left out");
    }
    Graph.Builder graph = Graph.directed();
    int[] nodes = new int[size];
    kept.stream().forEach(node -> nodes[node] = graph.addNode(operations.get(node)));
    int writtenEdges = 0;
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        writtenEdges += feeds[from][to] ? 1 : 0;
        if (feeds[from][to] && kept.get(from) && kept.get(to)) {
          graph.addEdge(nodes[from], nodes[to], "");
        }
      }
    }
    return new GraphRecord(id, place, graph.build(), metadata, size, writtenEdges);
  }

  private BitSet reached(int start, boolean forwards) {
    BitSet reached = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(start));
    reached.set(start);
    while (!open.isEmpty()) {
      int node = open.pop();
      for (int next = 0; next < operations.size(); next++) {
        boolean linked = forwards ? feeds[node][next] : feeds[next][node];
        if (linked && !reached.get(next) && !operations.get(next).equals(NONE)) {
          reached.set(next);
          open.push(next);
        }
      }
    }
    return reached;
  }
}
