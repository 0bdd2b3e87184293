package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.Accepts;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * A corpus sample, cut to sizes that bound the time and memory of training.
 *
 * @param targets small graphs, or pieces of large ones, to learn from; in random order
 * @param typical graphs as they will be indexed, to fit levels and buckets to; in random order, and
 *     never empty
 */
public record TrainingSample(List<Graph> targets, List<Graph> typical) {
  /** With fewer there is too little to learn from. */
  static final int FEWEST_TARGETS = 32;

  private static final int MOST_TARGETS = 50_000;
  private static final int MOST_TYPICAL = 12_000;
  private static final int MOST_TYPICAL_NODES_AND_EDGES = 800_000;
  private static final int FEWEST_TYPICAL = 256;
  private static final Pieces.Size LARGEST_TYPICAL = new Pieces.Size(500, 2000);

  static TrainingSample of(
      List<Graph> sample, Pieces.Size largestTarget, Accepts accepts, Random random) {
    List<Graph> graphs = new ArrayList<>(sample);
    graphs.removeIf(graph -> graph.nodeCount() == 0);
    if (graphs.isEmpty() && accepts.onlyAcyclic()) {
      graphs.add(amide(Graph.directed()));
    }
    Collections.shuffle(graphs, random);
    return new TrainingSample(targets(graphs, largestTarget, random), typical(graphs, random));
  }

  private static List<Graph> targets(List<Graph> graphs, Pieces.Size largest, Random random) {
    List<Graph> targets = new ArrayList<>();
    for (Graph graph : graphs.subList(0, Math.min(graphs.size(), MOST_TARGETS))) {
      if (largest.holds(graph)) {
        targets.add(graph);
        continue;
      }
      Pieces pieces = new Pieces(graph);
      int count = Math.min(graph.nodeCount() / largest.nodes(), FEWEST_TYPICAL * 8 / graphs.size());
      for (int i = 0; i < Math.max(1, count); i++) {
        int nodes = largest.nodes() - random.nextInt(largest.nodes() / 3);
        targets.add(pieces.cut(new Pieces.Size(nodes, largest.edges()), random));
      }
    }
    Collections.shuffle(targets, random);
    return targets;
  }

  /** Enough graphs of bounded size to fit buckets to, made up where the sample is small. */
  public static List<Graph> typical(List<Graph> graphs, Random random) {
    List<Graph> typical = new ArrayList<>();
    int size = 0;
    for (Graph graph : graphs.subList(0, Math.min(graphs.size(), MOST_TYPICAL))) {
      Graph kept =
          LARGEST_TYPICAL.holds(graph) ? graph : new Pieces(graph).cut(LARGEST_TYPICAL, random);
      typical.add(kept);
      size += kept.nodeCount() + kept.edgeCount();
      if (size > MOST_TYPICAL_NODES_AND_EDGES) {
        break;
      }
    }
    // A collection that starts tiny will grow, and its buckets must leave room for that.
    while (typical.size() < FEWEST_TYPICAL) {
      typical.add(madeUp(graphs, random));
    }
    Collections.shuffle(typical, random);
    return typical;
  }

  /** A tree with a few more edges, labelled as a random graph of the sample is, if it has any. */
  private static Graph madeUp(List<Graph> sample, Random random) {
    Graph like =
        sample.isEmpty() ? amide(Graph.undirected()) : sample.get(random.nextInt(sample.size()));
    Graph.Builder graph = like.isDirected() ? Graph.directed() : Graph.undirected();
    int nodes = 2 + random.nextInt(40);
    for (int node = 0; node < nodes; node++) {
      graph.addNode(like.nodeLabel(random.nextInt(like.nodeCount())));
      int edges = node == 0 ? 0 : random.nextInt(8) == 0 ? 2 : 1;
      for (int i = 0; i < edges; i++) {
        int earlier = node - 1 - random.nextInt(Math.min(node, 3));
        String label =
            like.edgeCount() == 0 ? "" : like.edgeLabel(random.nextInt(like.edgeCount()));
        graph.addEdge(earlier, node, label);
      }
    }
    return graph.build();
  }

  /** Lends its labels when the sample is empty: those of molecules, the likeliest collection. */
  private static Graph amide(Graph.Builder graph) {
    List.of("C", "C", "C", "C", "N", "O").forEach(graph::addNode);
    return graph
        .addEdge(0, 1, "4")
        .addEdge(1, 2, "1")
        .addEdge(2, 4, "1")
        .addEdge(2, 5, "2")
        .build();
  }
}
