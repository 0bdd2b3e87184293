package io.kindred.eval.experiment.models.mvprobe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.Experiments;
import io.kindred.eval.experiment.QuickRuns;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MvProbeExperimentsTest {
  @TempDir Path scratch;

  private ResultTable run(String name) throws IOException {
    Experiment experiment =
        Experiments.all().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    return experiment.run(new Experiment.Settings(scratch, scratch, 1, true, Progress.NONE)).get(0);
  }

  @Test
  void mvProbeBeatsWeightStatisticsUntilNeuronsArePermuted() throws IOException {
    ResultTable table = run("mvprobe");
    double bits = table.number("MVProbe", "Label bits %");
    assertTrue(bits > table.number("StatNN", "Label bits %"), table.toMarkdown());
    assertTrue(
        bits > table.number("MVProbe, test neurons permuted", "Label bits %") + 10,
        table.toMarkdown());
  }

  @Test
  void adaptersOfOneClassLieTogether() throws IOException {
    ResultTable table = run("mvprobe-lora");
    assertTrue(table.number("MVProbe", "One-class AUC") > 60, table.toMarkdown());
  }

  @Test
  void theAblationsChangeTheFigures() throws IOException {
    ResultTable table = QuickRuns.run("mvprobe-ablations", scratch, scratch).get(0);
    assertEquals(13, table.rows().size());
    assertTrue(Set.copyOf(table.column("Accuracy %")).size() > 1, table.toMarkdown());
  }

  @Test
  void sineNetworksAreProbedWholeAndByLayer() throws IOException {
    assertEquals(
        List.of(
            "MVProbe, network=sine", "Its network branch alone", "MVProbe on one layer", "StatNN"),
        QuickRuns.run("mvprobe-inr", scratch, scratch).get(0).column("Method"));
  }

  @Test
  void neighbourMeasuresMatchAWorkedExample() {
    Neighbours space =
        new Neighbours(
            List.of(point(1, 0, "a"), point(2, 0, "b"), point(3, 0, "b"), point(0, 9, "b")),
            List.of(point(1, 0, "a"), point(1.25f, 0, "a"), point(0, 8, "b")));
    assertEquals(100, space.majorityAccuracy(1));
    assertEquals(100 / 3.0, space.majorityAccuracy(3), 1e-9);
    assertEquals(0.5, space.jaccard(2), 1e-9);
    // Class a is told apart fully; for class b, one stranger is nearer and the other ties.
    assertEquals((100 + 25) / 2.0, space.oneClassAuc(1), 1e-9);
    assertEquals(0, space.overlap());
  }

  private static Neighbours.Point point(float x, float y, String label) {
    return new Neighbours.Point(new float[] {x, y}, Set.of(label));
  }
}
