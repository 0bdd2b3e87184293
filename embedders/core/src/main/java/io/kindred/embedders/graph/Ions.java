package io.kindred.embedders.graph;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Gives a molecule's charged atoms labels of their own, such as {@code NH2+}. Searches compare
 * elements, but a property such as logP hangs on the charges.
 */
public final class Ions {
  private Ions() {}

  /** The graph with every ion so labelled. */
  public static Graph labelled(Graph graph) {
    return labelled(graph, label -> true);
  }

  /** An ion whose label is not known keeps its element, which says more than an unlearned label. */
  static Graph labelled(Graph graph, Predicate<String> known) {
    if (IntStream.range(0, graph.nodeCount())
        .allMatch(node -> Molecules.atom(graph, node).charge() == 0)) {
      return graph;
    }
    Graph.Builder copy = Graph.undirected();
    for (int node = 0; node < graph.nodeCount(); node++) {
      Atom atom = Molecules.atom(graph, node);
      String element = graph.nodeLabel(node);
      String ion = element + "H" + atom.hydrogens() + (atom.charge() > 0 ? "+" : "-");
      copy.addNode(atom.charge() != 0 && known.test(ion) ? ion : element);
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      copy.addEdge(graph.source(edge), graph.target(edge), graph.edgeLabel(edge));
    }
    return copy.build();
  }
}
