package io.kindred.eval.experiment.graphhash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.nio.file.Path;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphHashExperimentsTest {
  @TempDir Path scratch;

  private Experiment.Settings quick() {
    Path data = TestData.path("graphs/tu").getParent().getParent();
    return new Experiment.Settings(data, scratch, 1, true, Progress.NONE);
  }

  @Test
  void averagePrecisionDividesByAllHits() {
    BitSet hits = BitSet.valueOf(new long[] {0b1101});
    int[] ranked = {0, 1, 2, 3};
    assertEquals((1 + 2 / 3.0) / 3, RetrievalCase.averagePrecision(ranked, hits, i -> i < 3), 1e-9);
  }

  @Test
  void trainingRaisesContainmentMap() {
    ResultTable table = new TrainingExperiment().run(quick()).get(0);
    double gain =
        table.number("molecules, sorted", "MAP") - table.number("molecules, untrained", "MAP");
    assertTrue(gain > 0.08, table.toMarkdown());
    assertTrue(
        table.number("molecules, sorted", "area") > 0.7 * table.number("molecules, sorted", "MAP"),
        table.toMarkdown());
  }

  @Test
  void bucketsFindTheNeighboursInFewPostings() {
    ResultTable table = new RecallExperiment().run(quick()).get(0);
    assertTrue(table.number("with pieces", "2%") > 0.8, table.toMarkdown());
    assertTrue(table.number("with pieces", "postings") < 2, table.toMarkdown());
  }
}
