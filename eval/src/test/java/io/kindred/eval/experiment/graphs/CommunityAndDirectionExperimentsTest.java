package io.kindred.eval.experiment.graphs;

import static io.kindred.eval.experiment.QuickRuns.assertAllBetween;
import static io.kindred.eval.experiment.QuickRuns.assertArmsDiffer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.QuickRuns;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommunityAndDirectionExperimentsTest {
  @TempDir Path scratch;

  private Experiment.Settings settings() {
    Path data = TestData.path("graphs").getParent();
    return new Experiment.Settings(data, scratch, 1, false, Progress.NONE);
  }

  private List<ResultTable> quick(String name, int tables) throws IOException {
    List<ResultTable> results = QuickRuns.run(name, TestData.path("graphs").getParent(), scratch);
    assertEquals(tables, results.size());
    return results;
  }

  @Test
  void theMixersArmsDifferAndGinCannotTellSkipLinksApart() throws IOException {
    List<ResultTable> tables = quick("graph-mlp-mixer", 2);
    assertArmsDiffer(tables.get(0), "MAE");
    assertEquals(10, tables.get(1).number("GIN, no positions", "accuracy %"), 1e-9);
  }

  @Test
  void hogtAndItsRivalsBeatChanceOnClassesAndLinks() throws IOException {
    List<ResultTable> tables = quick("hogt", 5);
    // There are five classes.
    tables.subList(0, 4).forEach(table -> assertAllBetween(30, 100, table, "accuracy %"));
    assertAllBetween(0.65, 1, tables.get(4), "AUC");
  }

  @Test
  void trueAnglesBeatNoneAndCoedBeatsTheMlp() throws IOException {
    List<ResultTable> tables = quick("coed", 5);
    for (ResultTable table : tables.subList(0, 3)) {
      assertArmsDiffer(table, "MSE x 1000");
      assertEquals(1, table.number("true angles", "correlation of angles"), 1e-6);
    }
    ResultTable ring = tables.get(2);
    assertTrue(
        ring.number("true angles", "MSE x 1000") < 0.9 * ring.number("undirected", "MSE x 1000"),
        ring.toMarkdown());
    ResultTable wisconsin = tables.get(4);
    assertTrue(
        wisconsin.number("CoED", "accuracy %") > wisconsin.number("MLP", "accuracy %"),
        wisconsin.toMarkdown());
  }

  @Test
  void nnFormerRanksCellsAndEstimatesTheirLatency() throws IOException {
    List<ResultTable> tables = quick("nn-former", 4);
    tables.subList(0, 2).forEach(table -> assertAllBetween(0.2, 1, table, "Kendall's tau"));
    tables.subList(2, 4).forEach(table -> assertAllBetween(0, 20, table, "MAPE %"));
  }

  @ParameterizedTest
  @CsvSource({
    "cora, 2708, 5278, 1433, 140",
    "texas, 183, 325, 1703, 87",
    "wisconsin, 251, 515, 1703, 120"
  })
  void theNodeSetsHaveTheirPublishedSizes(
      String name, int nodes, int edges, int words, int training) {
    NodeData data = NodeData.read(settings(), name);

    assertEquals(
        List.of(nodes, edges, nodes * words, training),
        List.of(
            data.graph().nodeCount(),
            data.graph().edgeCount(),
            data.words().length,
            data.part(0, "train").nodes().length));
  }
}
