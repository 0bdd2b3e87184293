package io.kindred.eval.bench.similar;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.bench.PythonPeer;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each benchmark at its quick size, and checks what it counts, never what it times. */
class SimilarBenchmarksTest {
  @TempDir Path scratch;

  private ResultTable run(Experiment benchmark) throws IOException {
    return benchmark
        .run(new Experiment.Settings(TestData.path(""), scratch, 1, true, Progress.NONE))
        .get(0);
  }

  private static void assumeRdkit() {
    try {
      PythonPeer.importing("rdkit");
    } catch (KindredException absent) {
      Assumptions.abort("Skipped: " + absent.getMessage());
    }
  }

  @Test
  void similarFindsASeriesAsWellAsMorganFingerprints() throws IOException {
    assumeRdkit();
    double ratio = (double) run(new ActivityBenchmark()).column("MAP over Morgan's").get(1);
    assertTrue(ratio > 0.97, "MAP is " + ratio + " times Morgan's");
  }

  @Test
  void neighboursShareTheirClass() throws IOException {
    ResultTable table = run(new NeighbourBenchmark());
    assertTrue(table.number("MUTAG", "similar") > 0.8, table.toMarkdown());
    assertTrue(table.number("MUTAG", "Weisfeiler-Lehman") > 0.8, table.toMarkdown());
  }

  @Test
  void functionsFindThemselvesAtAnotherLevel() throws IOException {
    Assumptions.assumeTrue(
        Files.exists(CodeBenchmark.HEADERS), "Skipped: needs gcc and libstb-dev");
    ResultTable table = run(new CodeBenchmark());
    assertTrue(table.number("stb_perlin", "queries") >= 5, table.toMarkdown());
    assertTrue(table.number("stb_perlin", "similar") > 0.7, table.toMarkdown());
  }

  @Test
  void theBucketsFindWhatTheScanFinds() throws IOException {
    ResultTable table = run(new BucketBenchmark());
    assertTrue(table.number("1", "recall@10") >= 0.95, table.toMarkdown());
    assertTrue(table.number("1", "share re-ranked") < 0.5, table.toMarkdown());
  }

  @Test
  void tanimotoAgreesWithRdkit() throws IOException {
    assumeRdkit();
    ResultTable table = run(new TanimotoBenchmark());
    assertEquals(1, table.number("share of replies equal to the scan's", "value"));
    assertTrue(
        table.number("share of hits among RDKit's unfolded ten", "value") >= 0.95,
        table.toMarkdown());
  }

  @Test
  void approximateSearchesFindTheExactHits() throws IOException {
    ResultTable table = run(new ApproximateBenchmark());
    assertEquals(1, table.number("contains, fewer", "recall@10"));
    assertTrue(
        table.number("edit, where exact search ends", "recall@10") >= 0.9, table.toMarkdown());
  }
}
