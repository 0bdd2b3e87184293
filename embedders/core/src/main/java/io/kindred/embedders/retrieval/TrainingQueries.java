package io.kindred.embedders.retrieval;

import io.kindred.embedders.Task;
import io.kindred.embedders.train.Relevance;
import io.kindred.storage.graph.Graph;
import java.util.Random;

/** Makes up queries like those that a task will meet, each from a graph that is relevant to it. */
final class TrainingQueries {
  private static final int MOST_CONTAINED_NODES = 16;

  /** The share of containment queries that lose their edge labels, and of those that lose all. */
  private static final double WILDCARD_SHARE = 0.03;

  private TrainingQueries() {}

  /** The query that the labels give for the source, or else a made-up one. */
  static Graph from(Graph source, Relevance relevance, Random random) {
    return relevance
        .queryFor(source, random)
        .orElseGet(() -> madeUp(source, relevance.task(), random));
  }

  private static Graph madeUp(Graph source, Task task, Random random) {
    int nodes = source.nodeCount();
    if (task.kind() == Task.Kind.EDIT) {
      int kept = Math.max(1, nodes - random.nextInt(Math.min(4, nodes / 3) + 1));
      return edited(new Pieces(source).cut(Pieces.Size.ofNodes(kept), random), source, random);
    }
    int most = Math.max(1, Math.min(MOST_CONTAINED_NODES, nodes * 4 / 5));
    int least = (most + 2) / 3;
    // The larger of two draws: a small piece is in most graphs, and so teaches little.
    int extra = Math.max(random.nextInt(most - least + 1), random.nextInt(most - least + 1));
    Pieces.Size size = Pieces.Size.ofNodes(least + extra);
    return loosened(new Pieces(source).cut(size, random), random);
  }

  /** Now and then drops an edge or labels, as containment is not induced and has wildcards. */
  private static Graph loosened(Graph piece, Random random) {
    double draw = random.nextDouble();
    boolean nodeLabels = draw >= WILDCARD_SHARE;
    boolean edgeLabels = draw >= 2 * WILDCARD_SHARE;
    int dropped = random.nextInt(10 * piece.edgeCount() + 1);
    Graph.Builder query = piece.isDirected() ? Graph.directed() : Graph.undirected();
    for (int node = 0; node < piece.nodeCount(); node++) {
      query.addNode(nodeLabels ? piece.nodeLabel(node) : "");
    }
    for (int edge = 0; edge < piece.edgeCount(); edge++) {
      if (edge != dropped) {
        String label = edgeLabels ? piece.edgeLabel(edge) : "";
        query.addEdge(piece.source(edge), piece.target(edge), label);
      }
    }
    return query.build();
  }

  /** Now and then relabels a node, and adds a leaf, with labels of the source. */
  private static Graph edited(Graph piece, Graph source, Random random) {
    Graph.Builder query = piece.isDirected() ? Graph.directed() : Graph.undirected();
    int relabelled = random.nextInt(2 * piece.nodeCount());
    for (int node = 0; node < piece.nodeCount(); node++) {
      query.addNode(node == relabelled ? anyNodeLabel(source, random) : piece.nodeLabel(node));
    }
    for (int edge = 0; edge < piece.edgeCount(); edge++) {
      query.addEdge(piece.source(edge), piece.target(edge), piece.edgeLabel(edge));
    }
    if (source.edgeCount() > 0 && random.nextInt(3) == 0) {
      int leaf = query.addNode(anyNodeLabel(source, random));
      String label = source.edgeLabel(random.nextInt(source.edgeCount()));
      query.addEdge(random.nextInt(leaf), leaf, label);
    }
    return query.build();
  }

  private static String anyNodeLabel(Graph graph, Random random) {
    return graph.nodeLabel(random.nextInt(graph.nodeCount()));
  }
}
