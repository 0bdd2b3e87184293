package io.kindred.embedders.property;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.Untrained;
import io.kindred.embedders.hogt.Hogt;
import io.kindred.embedders.position.Adjacency;
import io.kindred.storage.graph.Graph;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LinkTrainingTest {
  @Test
  void findsTheMissingLinksOfTwoLabelledCliques() {
    Graph.Builder whole = Graph.undirected();
    Graph.Builder known = Graph.undirected();
    Stream.of(whole, known).forEach(graph -> Untrained.graph(graph, "ab".repeat(6)));
    for (int node = 0; node < 12; node++) {
      for (int other = node + 2; other < 12; other += 2) {
        whole.addEdge(node, other, "");
        if (other != node + 8) {
          known.addEdge(node, other, "");
        }
      }
    }
    Adjacency links = Adjacency.of(whole.build());
    Random random = new Random(1);
    LinkTraining.Pairs validation =
        LinkTraining.Pairs.against(new int[] {0, 1}, new int[] {8, 9}, links, random);
    LinkTraining.Pairs test =
        LinkTraining.Pairs.against(new int[] {2, 3}, new int[] {10, 11}, links, random);
    TrainingSettings settings =
        Untrained.settings("width=8 layers=1 dropout=0 rate=0.02 warm-up=1").withSteps(30);

    assertEquals(
        1,
        new LinkTraining(new Hogt(), known.build(), new float[0], validation, settings).area(test));
  }
}
