package io.kindred.storage.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded small graphs with loops, parallel edges, missing labels and isolated nodes. */
public final class RandomGraphs {
  private static final String[] NODE_LABELS = {"C", "N", "call", "é"};
  private static final String[] EDGE_LABELS = {"1", "2", "true"};

  private RandomGraphs() {}

  /** A graph of up to {@code maxNodes} nodes, directed or not. */
  public static Graph any(Random random, int maxNodes) {
    return of(random, random.nextInt(maxNodes + 1), random.nextBoolean());
  }

  /** A graph of this size and direction, with a random density and use of labels. */
  public static Graph of(Random random, int nodes, boolean directed) {
    Graph.Builder graph = directed ? Graph.directed() : Graph.undirected();
    int nodeKinds = random.nextInt(NODE_LABELS.length + 1);
    int edgeKinds = random.nextInt(EDGE_LABELS.length + 1);
    for (int node = 0; node < nodes; node++) {
      graph.addNode(label(random, NODE_LABELS, nodeKinds));
    }
    boolean loops = random.nextInt(4) == 0;
    for (int edges = random.nextInt(nodes * (1 + random.nextInt(4)) + 1); edges > 0; edges--) {
      int source = random.nextInt(nodes);
      int target = random.nextInt(nodes);
      if (loops || source != target) {
        graph.addEdge(source, target, label(random, EDGE_LABELS, edgeKinds));
      }
    }
    return graph.build();
  }

  /** An unlabelled graph in which each pair of nodes is joined with this probability. */
  public static Graph dense(Random random, int nodes, double density) {
    Graph.Builder graph = Graph.undirected();
    for (int node = 0; node < nodes; node++) {
      graph.addNode("");
      for (int other = 0; other < node; other++) {
        if (random.nextDouble() < density) {
          graph.addEdge(other, node, "");
        }
      }
    }
    return graph.build();
  }

  private static String label(Random random, String[] labels, int kinds) {
    return kinds == 0 || random.nextInt(12) == 0 ? "" : labels[random.nextInt(kinds)];
  }

  /** A renumbered part of the graph that has lost some nodes, edges and labels. */
  public static Graph subgraphOf(Random random, Graph graph) {
    return copy(random, graph, random.nextInt(graph.nodeCount() + 1), random.nextDouble() * 0.25);
  }

  /** The same graph with its nodes in a random order. */
  public static Graph renumbered(Random random, Graph graph) {
    return copy(random, graph, graph.nodeCount(), 0);
  }

  private static Graph copy(Random random, Graph graph, int nodes, double loss) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, graph.nodeCount()).boxed().toList());
    Collections.shuffle(order, random);
    List<Integer> kept = order.subList(0, nodes);
    Graph.Builder copy = graph.isDirected() ? Graph.directed() : Graph.undirected();
    kept.forEach(node -> copy.addNode(random.nextDouble() < loss ? "" : graph.nodeLabel(node)));
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int source = kept.indexOf(graph.source(edge));
      int target = kept.indexOf(graph.target(edge));
      if (source >= 0 && target >= 0 && random.nextDouble() >= loss) {
        copy.addEdge(source, target, random.nextDouble() < loss ? "" : graph.edgeLabel(edge));
      }
    }
    return copy.build();
  }
}
