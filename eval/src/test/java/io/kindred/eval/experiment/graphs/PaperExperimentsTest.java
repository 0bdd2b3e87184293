package io.kindred.eval.experiment.graphs;

import static io.kindred.eval.experiment.QuickRuns.assertArmsDiffer;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.ShortestPaths;
import io.kindred.embedders.property.Example;
import io.kindred.eval.experiment.QuickRuns;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.TestData;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(TestSeed.class)
class PaperExperimentsTest {
  @TempDir Path scratch;

  @Test
  void noGcnSolvesTheToyTasks() throws IOException {
    List<ResultTable> tables = QuickRuns.run("ckgconv-toys", scratch, scratch);
    assertEquals(List.of(4, 4), tables.stream().map(table -> table.rows().size()).toList());
    assertEquals(0.5, tables.get(0).number("GCN, 6 layers", "training accuracy"));
    assertEquals(0.5, tables.get(1).number("GCN", "training accuracy"));
  }

  @ParameterizedTest
  @CsvSource({"wire-distances, 5", "wire-colours, 3"})
  void rotationsReachTheModel(String name, int arms) throws IOException {
    List<ResultTable> tables = QuickRuns.run(name, scratch, scratch);
    assertEquals(List.of(arms), tables.stream().map(table -> table.rows().size()).toList());
    assertArmsDiffer(tables.get(0), "RMSE");
  }

  @ParameterizedTest
  @CsvSource({"ckgconv-zinc, 1, 8", "aware-esol, 2, 8", "mag-esol, 2, 6", "mag-transfer, 1, 4"})
  void armsDifferAndAreScoredOnTheSameMolecules(String name, int count, int arms)
      throws IOException {
    List<ResultTable> tables = QuickRuns.run(name, TestData.path("graphs").getParent(), scratch);
    assertEquals(count, tables.size());
    tables.forEach(table -> assertArmsDiffer(table, table.columns().get(1)));
    ResultTable table = tables.get(0);
    assertEquals(arms, table.rows().size());
    for (List<Object> row : table.rows()) {
      assertEquals(
          1,
          targetVariance(table, (String) row.get(0)) / targetVariance(table, "the training mean"),
          1e-6,
          table.toMarkdown());
    }
  }

  private static double targetVariance(ResultTable table, String arm) {
    return Math.pow(table.number(arm, "RMSE"), 2) / (1 - table.number(arm, "R2"));
  }

  @Test
  void generatedGraphsHaveThePapersSizesAndTrueCounts() {
    Random random = TestSeed.random();
    for (int round = 0; round < 20; round++) {
      assertEquals(10, SyntheticGraphs.markedDistance(random).graph().edgeCount());
      assertEquals(30, SyntheticGraphs.largestColour(random).graph().edgeCount());
      Example tree = SyntheticGraphs.labelledPaths(random);
      Graph graph = tree.graph();
      int[][] hops = ShortestPaths.all(Adjacency.of(graph));
      long paths =
          IntStream.range(0, 12 * 12 * 12)
              .mapToObj(triple -> new int[] {triple / 144, triple / 12 % 12, triple % 12})
              .filter(path -> hops[path[0]][path[1]] == 1 && hops[path[1]][path[2]] == 1)
              .filter(
                  path ->
                      Arrays.stream(path)
                          .mapToObj(graph::nodeLabel)
                          .toList()
                          .equals(List.of("a", "b", "c")))
              .count();
      assertArrayEquals(new double[] {(double) paths}, RegressionData.targets(List.of(tree)));
    }
  }
}
