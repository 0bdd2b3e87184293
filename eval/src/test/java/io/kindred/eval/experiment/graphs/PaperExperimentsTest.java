package io.kindred.eval.experiment.graphs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.ShortestPaths;
import io.kindred.embedders.property.Example;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.Experiments;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperExperimentsTest {
  @TempDir Path scratch;

  private List<ResultTable> quick(String name, Path data) throws IOException {
    Experiment experiment =
        Experiments.all().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    List<ResultTable> tables =
        experiment.run(new Experiment.Settings(data, scratch, 1, true, Progress.NONE));
    for (ResultTable table : tables) {
      assertTrue(table.rows().size() >= 3, table.toMarkdown());
      table.rows().forEach(row -> assertTrue(Double.isFinite((Double) row.get(1)), "" + row));
    }
    return tables;
  }

  @ParameterizedTest
  @CsvSource({"ckgconv-toys, 2", "wire-distances, 1", "wire-colours, 1"})
  void theGeneratedTasksRun(String name, int tables) throws IOException {
    assertEquals(tables, quick(name, scratch).size());
  }

  @ParameterizedTest
  @CsvSource({"ckgconv-zinc, 1", "aware-esol, 2", "mag-esol, 2", "mag-transfer, 1"})
  void theMolecularTasksRun(String name, int tables) throws IOException {
    assertEquals(tables, quick(name, TestData.path("graphs").resolve("..")).size());
  }

  @Test
  void generatedGraphsHaveThePapersSizesAndTrueCounts() {
    Random random = new Random(1);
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
