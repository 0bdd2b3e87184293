package io.kindred.eval.experiment.lineage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.lineage.transformer.TransformerExperiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.InputException;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LineageExperimentsTest {
  @TempDir Path scratch;

  private List<ResultTable> run(Experiment experiment, Path data) throws IOException {
    return experiment.run(new Experiment.Settings(data, scratch, 3, true, Progress.NONE));
  }

  @Test
  void findsRealFamiliesAndCallsNoStrangerKin() throws IOException {
    List<ResultTable> tables = run(new FamiliesExperiment(), TestData.path(""));
    assertEquals(1, tables.get(0).number("stated", "Share"));
    assertEquals(0, tables.get(1).number("strangers", "related"));
    assertEquals(0, tables.get(1).number("one family", "unrelated"));
  }

  @Test
  void namesTheMissingTable() throws IOException {
    Files.createDirectories(scratch.resolve("checkpoints/families"));
    InputException refusal =
        assertThrows(InputException.class, () -> run(new FamiliesExperiment(), scratch));
    assertTrue(refusal.getMessage().contains("families.tsv: is missing"));
  }

  @Test
  void findsTheParentsOfDisguisedFineTunes() throws IOException {
    ResultTable table = run(new DisguiseExperiment(), scratch).get(0);
    assertEquals(1, table.number("disguised, 0.85", "Kindred"));
    assertEquals(0.85, table.number("disguised, 0.85", "Mean cosine"), 0.01);
    assertEquals(0, table.number("disguised, 0.85", "Strangers called kin"));
    assertEquals(1, table.number("plain, 0.85", "Raw cosine"));
  }

  @Test
  void judgesWhatIsDerivedFromARealTransformer() throws IOException {
    List<ResultTable> tables = run(new TransformerExperiment(), scratch);
    ResultTable verdicts = tables.get(0);
    assertEquals(verdicts.column("Right verdict"), verdicts.column("Verdict"));
    assertEquals(Set.of(1), Set.copyOf(verdicts.column("Source first")));
    assertEquals(Set.of(0L), Set.copyOf(verdicts.column("False copies")));
    assertEquals(Set.of(0L), Set.copyOf(verdicts.column("Strangers called kin")));
    for (Object error : tables.get(1).column("Largest error of a share")) {
      assertTrue((Double) error < 0.1, () -> tables.get(1).rows().toString());
    }
  }

  @Test
  void sketchesAFileIntoLessThanItsBound() throws IOException {
    ResultTable table = run(new SketchingExperiment(), scratch).get(0);
    assertTrue(table.number("F32 [128, 128]", "Sketch bytes") < 300_000);
  }
}
