package io.kindred.embedders.graph;

import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Small graphs of known shape, without labels. */
public final class TestGraphs {
  private TestGraphs() {}

  public static Graph isolated(int nodes) {
    Graph.Builder graph = Graph.undirected();
    IntStream.range(0, nodes).forEach(node -> graph.addNode(""));
    return graph.build();
  }

  /** Separate cycles of these lengths. */
  public static Graph cycles(int... lengths) {
    Graph.Builder graph = Graph.undirected();
    int first = 0;
    for (int length : lengths) {
      IntStream.range(0, length).forEach(node -> graph.addNode(""));
      for (int node = 0; node < length; node++) {
        graph.addEdge(first + node, first + (node + 1) % length, "");
      }
      first += length;
    }
    return graph.build();
  }

  /** A seeded random tree. */
  static Graph tree(int nodes) {
    Random random = new Random(nodes);
    Graph.Builder graph = Graph.undirected();
    graph.addNode("");
    for (int node = 1; node < nodes; node++) {
      graph.addEdge(random.nextInt(node), graph.addNode(""), "");
    }
    return graph.build();
  }

  /** The graph without loops, and with each edge directed to its higher end. */
  static Graph acyclic(Graph graph) {
    Graph.Builder dag = Graph.directed();
    IntStream.range(0, graph.nodeCount()).mapToObj(graph::nodeLabel).forEach(dag::addNode);
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int low = Math.min(graph.source(edge), graph.target(edge));
      int high = Math.max(graph.source(edge), graph.target(edge));
      if (low != high) {
        dag.addEdge(low, high, graph.edgeLabel(edge));
      }
    }
    return dag.build();
  }

  static int[] shuffled(int count, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random);
    return order.stream().mapToInt(Integer::intValue).toArray();
  }
}
