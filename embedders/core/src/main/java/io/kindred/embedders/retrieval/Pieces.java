package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.Incidence;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Cuts random induced subgraphs out of one graph, by growing them from a random node. */
public final class Pieces {
  private final Graph graph;
  private final Incidence incidence;

  public Pieces(Graph graph) {
    this.graph = graph;
    this.incidence = Incidence.of(graph);
  }

  /** The most that a piece may hold. Loops do not count as edges. */
  public record Size(int nodes, int edges) {
    public static Size ofNodes(int nodes) {
      return new Size(nodes, Integer.MAX_VALUE);
    }

    boolean holds(Graph graph) {
      return graph.nodeCount() <= nodes && graph.edgeCount() <= edges;
    }
  }

  /** A connected piece, which ends early where its component does; empty for the empty graph. */
  public Graph cut(Size size, Random random) {
    Graph.Builder piece = graph.isDirected() ? Graph.directed() : Graph.undirected();
    int[] numbers = new int[graph.nodeCount()];
    Arrays.fill(numbers, -1);
    List<Integer> frontier = new ArrayList<>();
    if (graph.nodeCount() > 0) {
      frontier.add(random.nextInt(graph.nodeCount()));
    }
    // Half the pieces grow breadth first and are compact; the others wander.
    boolean compact = random.nextBoolean();
    int nodes = 0;
    int edges = 0;
    for (int next = 0; next < frontier.size() && nodes < size.nodes && edges < size.edges; next++) {
      int open = frontier.size() - next;
      Collections.swap(frontier, next, next + random.nextInt(compact ? Math.min(open, 2) : open));
      int node = frontier.get(next);
      if (numbers[node] < 0) {
        numbers[node] = piece.addNode(graph.nodeLabel(node));
        nodes++;
        for (int i = incidence.starts()[node]; i < incidence.starts()[node + 1]; i++) {
          if (numbers[incidence.neighbours()[i]] < 0) {
            frontier.add(incidence.neighbours()[i]);
          } else {
            edges++;
          }
        }
      }
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int source = numbers[graph.source(edge)];
      int target = numbers[graph.target(edge)];
      if (source >= 0 && target >= 0) {
        piece.addEdge(source, target, graph.edgeLabel(edge));
      }
    }
    return piece.build();
  }
}
