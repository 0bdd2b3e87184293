package io.kindred.eval.experiment.graphhash.protocol;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.Side;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.TransportDistance;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PartsTest {
  private final Random random = new Random(1);

  private static Graph rings(int... sizes) {
    Graph.Builder graph = Graph.undirected();
    int first = 0;
    for (int size : sizes) {
      IntStream.range(0, size).forEach(node -> graph.addNode(""));
      for (int node = 0; node < size; node++) {
        graph.addEdge(first + node, first + (node + 1) % size, "");
      }
      first += size;
    }
    return graph.build();
  }

  @Test
  void tellsApartGraphsThatColourRefinementCannot() {
    IsomorphismClasses classes = new IsomorphismClasses();
    assertEquals(
        List.of(0, 1, 1), Stream.of(rings(7), rings(3, 4), rings(4, 3)).map(classes::add).toList());
  }

  private List<Embedded> points(int count) {
    return Stream.generate(() -> new float[] {random.nextFloat(), random.nextFloat()})
        .limit(count)
        .map(point -> new Embedded(VectorSet.of(point), new SortedCoordinates(1, new byte[0])))
        .toList();
  }

  @Test
  void theWidestBucketHoldsJustTheEqualCodesAndNarrowerOnesMore() {
    List<Embedded> corpus = points(300);
    HashTables.Coder coder = NodePooling.MEAN.randomHyperplanes(corpus, true, random);
    HashTables tables = new HashTables(corpus, coder, HashTables.Shape.ofTables(2), random);
    for (Embedded query : corpus.subList(0, 20)) {
      long[] code = coder.codes(query, Side.QUERY);
      BitSet equal = new BitSet();
      IntStream.range(0, corpus.size())
          .filter(i -> Arrays.equals(code, coder.codes(corpus.get(i), Side.CORPUS)))
          .forEach(equal::set);
      assertEquals(equal, tables.retrieve(query, 64));
      BitSet wider = tables.retrieve(query, 2);
      assertTrue(equal.stream().allMatch(wider::get) && wider.cardinality() > equal.cardinality());
    }
  }

  @Test
  void nodeIndexesFindTheNearestVector() throws IOException {
    List<Embedded> corpus = points(400);
    NodeIndex index = new NodeIndex(corpus, NodeIndex.Metric.L2);
    TransportDistance l1 = new TransportDistance(CoordinateCost.EQUAL);
    for (Retriever retriever :
        List.of(index.invertedFile(random).apply(8), index.proximityGraph(1))) {
      for (Embedded query : points(20)) {
        Embedded nearest =
            Collections.min(
                corpus, Comparator.comparingDouble(g -> l1.exact(query.nodes(), g.nodes())));
        BitSet found = retriever.retrieve(query, 5);
        assertEquals(5, found.cardinality());
        assertTrue(found.get(corpus.indexOf(nearest)));
      }
    }
  }

  @Test
  void theExchangeabilityTestsPassEqualCoordinatesAndFailSkewedOnes() {
    double[][] embeddings = new double[60][];
    Arrays.setAll(embeddings, network -> random.doubles(12).toArray());
    Ensemble equal = new Ensemble(3, embeddings);
    assertTrue(equal.marginalPValue(random) > 0.05);
    assertEquals(0, equal.discrepancy(random).getMean(), 0.01);
    assertTrue(equal.topSingularShare(60) > Math.max(0.99, equal.topSingularShare(1)));
    assertTrue(equal.skewed().marginalPValue(random) < 0.01);
    assertTrue(equal.skewed().discrepancy(random).getMean() > 0.1);
  }
}
