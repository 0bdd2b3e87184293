package io.kindred.eval.experiment.graphhash;

import io.kindred.embedders.retrieval.Pieces;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Seeded samples of real graphs. */
public final class GraphSamples {
  private GraphSamples() {}

  /** The sizes of pieces, both ends included. */
  public record Nodes(int fewest, int most) {}

  /** All graphs of a file or folder, in random order. */
  public static List<Graph> shuffled(Path path, Random random) {
    List<Graph> graphs =
        new ArrayList<>(GraphFiles.readAll(path).stream().map(GraphRecord::graph).toList());
    Collections.shuffle(graphs, random);
    return graphs;
  }

  /** Connected pieces of random graphs, each of a size drawn evenly from what its graph allows. */
  public static List<Graph> pieces(List<Graph> graphs, int count, Nodes nodes, Random random) {
    List<Graph> large = graphs.stream().filter(g -> g.nodeCount() >= nodes.fewest).toList();
    List<Graph> pieces = new ArrayList<>();
    while (pieces.size() < count) {
      Graph graph = large.get(random.nextInt(large.size()));
      int most = Math.min(nodes.most, graph.nodeCount());
      int size = nodes.fewest + random.nextInt(most - nodes.fewest + 1);
      Graph piece = new Pieces(graph).cut(Pieces.Size.ofNodes(size), random);
      if (piece.nodeCount() >= nodes.fewest) {
        pieces.add(piece);
      }
    }
    return pieces;
  }

  /** The bare topology, as GraphHash's experiments use it. */
  public static Graph unlabelled(Graph graph) {
    Graph.Builder bare = graph.isDirected() ? Graph.directed() : Graph.undirected();
    for (int node = 0; node < graph.nodeCount(); node++) {
      bare.addNode("");
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      bare.addEdge(graph.source(edge), graph.target(edge), "");
    }
    return bare.build();
  }

  /** The bare topology, with each edge directed along one random order of the nodes. */
  public static Graph acyclicSkeleton(Graph graph, Random random) {
    Graph.Builder skeleton = Graph.directed();
    double[] places = new double[graph.nodeCount()];
    for (int node = 0; node < places.length; node++) {
      places[node] = random.nextDouble();
      skeleton.addNode("");
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int one = graph.source(edge);
      int other = graph.target(edge);
      boolean forwards = places[one] < places[other];
      skeleton.addEdge(forwards ? one : other, forwards ? other : one, "");
    }
    return skeleton.build();
  }
}
