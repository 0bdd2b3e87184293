package io.kindred.storage.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.TestSeed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class GraphCodecTest {
  @Test
  void randomGraphsSurvive() {
    for (int round = 0; round < 500; round++) {
      Graph graph = RandomGraphs.any(TestSeed.random(), round % 50 == 0 ? 400 : 12);
      assertEquals(graph, GraphCodec.decode(GraphCodec.encode(graph), 0), "round " + round);
    }
  }

  @Test
  void aGraphOfMoreThan65536NodesSurvives() {
    Graph.Builder path = Graph.directed();
    for (int node = 0; node < 70_000; node++) {
      path.addNode("n" + node % 300);
      path.addEdge(Math.max(0, node - 1), node, "next");
    }
    Graph graph = path.build();
    assertEquals(graph, GraphCodec.decode(GraphCodec.encode(graph), 0));
  }

  @Test
  void atomsKeepAllButHowTheirHydrogensWereWritten() {
    Graph.Builder skeleton = Graph.undirected();
    skeleton.addEdge(skeleton.addNode("C"), skeleton.addNode("O"), "1");
    Graph methoxide =
        Molecules.build(skeleton, new Atom[] {new Atom(0, 13, 3, 2), new Atom(-1, 0, 0, 0)});
    Graph stored = GraphCodec.decode(GraphCodec.encode(methoxide), 0);
    assertEquals(new Atom(0, 13, 3, 0), Molecules.atom(stored, 0));
    assertEquals(new Atom(-1, 0, 0, 0), Molecules.atom(stored, 1));
  }

  @Test
  void repeatedEdgesMergeAndDifferentLabelsStayApart() {
    Graph.Builder graph = Graph.undirected();
    int a = graph.addNode("a");
    int b = graph.addNode("b");
    graph.addEdge(a, b, "x").addEdge(b, a, "x").addEdge(b, a, "").addEdge(a, b, "y");
    assertEquals("[a, b] {0-1:x 0-1:y 1-1}", graph.addEdge(b, b, "").build().toString());
  }
}
