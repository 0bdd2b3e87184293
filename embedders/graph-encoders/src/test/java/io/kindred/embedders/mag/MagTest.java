package io.kindred.embedders.mag;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.graph.Specimen;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.position.Adjacency;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MagTest {
  private static Specimen mag(String options) {
    return Specimen.of(new Mag(), options);
  }

  private static Tokens edgeTokens(Graph graph) {
    return (Tokens) mag("canonical=false").model().prepare(graph).own();
  }

  @Test
  void anEdgeSeesAllEdgesAtItsEndsInBothDirections() {
    Graph graph = Specimen.graph("aaaaa", 0, 1, 1, 2, 2, 0, 2, 3, 3, 4);
    Adjacency degrees = Adjacency.of(graph);
    Tokens tokens = edgeTokens(graph);
    assertEquals(10, tokens.count());
    assertEquals(tokens.mask().count(), tokens.mask().distinct().count());
    int[] seen = new int[tokens.count()];
    Arrays.stream(tokens.mask().receivers()).forEach(token -> seen[token]++);
    for (int token = 0; token < seen.length; token++) {
      double ends =
          degrees.degree(tokens.ends().senders()[token])
              + degrees.degree(tokens.ends().receivers()[token]);
      assertEquals(2 * (ends - 1), seen[token]);
    }
  }

  @Test
  void theEndEdgesOfAPathDoNotSeeEachOther() {
    Specimen once = mag("blocks=M canonical=false");
    assertArrayEquals(once.states(Specimen.path("abca"))[0], once.states(Specimen.path("abcb"))[0]);
    assertTrue(
        Specimen.gap(once.states(Specimen.path("abca"))[0], once.states(Specimen.path("abba"))[0])
            > 1e-3);
  }

  @Test
  void anIsolatedNodeGetsALoopAsItsToken() {
    assertEquals(3, edgeTokens(Specimen.graph("abc", 0, 1)).count());
    mag("").assertSeparates(Specimen.graph("a"), Specimen.graph("b"));
    mag("").assertSeparates(Specimen.graph("a"), Specimen.graph("a", 0, 0));
  }

  @Test
  void labelsReachTheFirstStatesUndiminished() {
    float[] one = mag("blocks=M").states(Specimen.path("aa"))[0];
    float[] other = mag("blocks=M").states(Specimen.path("bb"))[0];
    double meanSquare =
        IntStream.range(0, one.length)
            .mapToDouble(i -> Math.pow(one[i] - other[i], 2))
            .average()
            .orElseThrow();
    assertTrue(meanSquare > 0.5, "" + meanSquare);
  }

  @Test
  void whereTheMaskBlocksNothingMEqualsS() {
    Graph star = Specimen.graph("abca", 0, 1, 0, 2, 0, 3);
    assertEquals(
        0, Specimen.gap(mag("blocks=SSP").readout(star), mag("blocks=MMP").readout(star)), 1e-5);
  }

  @Test
  void chunksOfPairsEqualChunksOfDenseAttention() {
    int[] spokes = IntStream.range(1, 141).flatMap(leaf -> IntStream.of(0, leaf)).toArray();
    Graph star = Specimen.graph("abc".repeat(47), spokes);
    float[] dense = mag("blocks=S width=8").readout(star);
    assertEquals(0, Specimen.gap(dense, mag("blocks=M width=8").readout(star)), 1e-5);
  }

  @Test
  void maskedBlocksSeeOneHopEachAndAnUnmaskedOneSeesAll() {
    Function<String, Double> farChange =
        blocks -> {
          Specimen nodes = mag("tokens=nodes canonical=false blocks=" + blocks);
          return Specimen.gap(
              nodes.states(Specimen.path("abca"))[0], nodes.states(Specimen.path("abcb"))[0]);
        };
    assertEquals(0, farChange.apply("MM"));
    assertTrue(farChange.apply("MMM") > 1e-4);
    assertTrue(farChange.apply("MS") > 1e-4);
  }

  @Test
  void unmaskedNodeTokensIgnoreTheEdges() {
    mag("tokens=nodes blocks=SSP").assertConfuses(Specimen.path("abca"), Specimen.graph("abca"));
    mag("tokens=nodes blocks=MSP").assertSeparates(Specimen.path("abca"), Specimen.graph("abca"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tokens=edges", "tokens=nodes"})
  void itConfusesRegularGraphsAndHidesDegrees(String tokens) {
    mag(tokens).assertConfuses(TestGraphs.cycles(6), TestGraphs.cycles(3, 3));
    mag(tokens).assertConfuses(Specimen.graph("aaaa", 0, 1, 0, 2, 0, 3), Specimen.path("aaaa"));
  }

  @Test
  void onlyEdgeTokensSeeAnEdgeLabel() {
    Function<String, Graph> ending =
        label -> {
          Graph.Builder graph = Graph.undirected();
          Stream.of("a", "b", "c").forEach(graph::addNode);
          return graph.addEdge(0, 1, "x").addEdge(1, 2, label).build();
        };
    mag("tokens=edges").assertSeparates(ending.apply("x"), ending.apply("y"));
    mag("tokens=nodes").assertConfuses(ending.apply("x"), ending.apply("y"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "norm=batch mlp=swiglu seeds=3 blocks=MPS dropout=0.1",
        "tokens=nodes mlp=none blocks=SM"
      })
  void theVariantsHaveTrueGradients(String options) {
    mag("width=4 heads=2 " + options).checkGradients();
  }

  @Test
  void itRefusesWhatItCannotDo() {
    Specimen.assertRefused(
        new Mag(), "heads=5", "the option heads must divide the width of 32, and 5 does not");
    assertThrows(KindredException.class, () -> mag("blocks=MPM"));
    Graph complete =
        Specimen.graph(
            "a".repeat(66),
            IntStream.range(0, 66 * 66)
                .flatMap(pair -> IntStream.of(pair / 66, pair % 66))
                .toArray());
    assertEquals(
        "its edges make 4356 tokens, and the most that an S block takes is 4096",
        assertThrows(KindredException.class, () -> edgeTokens(complete)).getMessage());
  }
}
