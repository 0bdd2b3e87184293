package io.kindred.eval.experiment.graphs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.Experiments;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommunityAndDirectionExperimentsTest {
  @TempDir Path scratch;

  private Experiment.Settings settings(boolean quick) {
    Path data = TestData.path("graphs").getParent();
    return new Experiment.Settings(data, scratch, 1, quick, Progress.NONE);
  }

  @ParameterizedTest
  @CsvSource({"graph-mlp-mixer, 2", "hogt, 5", "coed, 5", "nn-former, 4"})
  void aQuickRunMeasuresEveryArm(String name, int tables) throws IOException {
    Experiment experiment =
        Experiments.all().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    List<ResultTable> results = experiment.run(settings(true));

    assertEquals(tables, results.size());
    for (ResultTable table : results) {
      assertTrue(table.rows().size() >= 2, table.title());
      table
          .rows()
          .forEach(
              row ->
                  assertTrue(
                      row.get(1) instanceof Double value && Double.isFinite(value), "" + row));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cora, 2708, 5278, 1433, 140",
    "texas, 183, 325, 1703, 87",
    "wisconsin, 251, 515, 1703, 120"
  })
  void theNodeSetsHaveTheirPublishedSizes(
      String name, int nodes, int edges, int words, int training) {
    NodeData data = NodeData.read(settings(false), name);

    assertEquals(
        List.of(nodes, edges, nodes * words, training),
        List.of(
            data.graph().nodeCount(),
            data.graph().edgeCount(),
            data.words().length,
            data.part(0, "train").nodes().length));
  }
}
