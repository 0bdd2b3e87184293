package io.kindred.eval.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.KindredCollection;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each benchmark at its quick size, and checks what it counts, never what it times. */
class BenchmarksTest {
  @TempDir Path scratch;

  private List<ResultTable> run(Experiment benchmark, Path data) throws IOException {
    return benchmark.run(new Experiment.Settings(data, scratch, 1, true, Progress.NONE));
  }

  private static void assumeRdkit() {
    try {
      PythonPeer.importing("rdkit");
    } catch (KindredException absent) {
      Assumptions.abort("Skipped: " + absent.getMessage());
    }
  }

  @Test
  void rdkitCountsTheSameHitsOfSmarts() throws IOException {
    assumeRdkit();
    ResultTable facts = run(new SmartsBenchmark(), TestData.path("")).get(1);
    assertTrue(facts.number("hits", "value") > 0);
    assertEquals(
        facts.number("queries", "value"), facts.number("counts within 2 hits or 0.5%", "value"));
  }

  @Test
  void stereoIsRdkitsOnRenumberedAndMirroredCopies() throws IOException {
    assumeRdkit();
    ResultTable shares = run(new StereoBenchmark(), TestData.path("")).get(0);
    for (String check :
        List.of(
            "same, renumbered",
            "contains, with stereo",
            "SDF in, SMILES out",
            "SMILES in, SDF out")) {
      assertEquals(100, shares.number(check, "%"), check);
    }
  }

  @Test
  void rdkitCountsTheSameHits() throws IOException {
    assumeRdkit();
    ResultTable facts = run(new RdkitBenchmark(), TestData.path("")).get(2);
    assertTrue(facts.number("hits", "value") > 0);
    assertEquals(
        facts.number("queries", "value"), facts.number("counts equal to RDKit's", "value"));
  }

  @Test
  void cdkCountsTheSameHits() throws IOException {
    ResultTable table = run(new CdkBenchmark(), TestData.path("")).get(0);
    assertTrue(table.number("CDK", "hits") > 0);
    assertEquals(table.number("CDK", "hits"), table.number("Kindred", "hits"));
  }

  @Test
  void hprdHasThePublishedMatches() throws IOException {
    List<ResultTable> tables = run(new NetworkBenchmark(), TestData.path(""));
    assertEquals(200, tables.get(0).number("hprd", "checked"));
    assertEquals(14_235, tables.get(1).number("hprd", "matches"));
  }

  @Test
  void usersQueriesAreDecided() throws IOException {
    assertEquals(
        200, run(new UserQueryBenchmark(), TestData.path("")).get(0).number("decided", "value"));
  }

  @Test
  void eachScreenLetsFewerMissesThrough() throws IOException {
    ResultTable table = run(new ScreenBenchmark(), TestData.path("")).get(0);
    String data = "PTC-FR, no labels";
    assertTrue(table.number(data, "scan share") < table.number(data, "counts share"));
    assertTrue(table.number(data, "counts share") <= table.number(data, "monotone share"));
  }

  @Test
  void pairsAreThoseOfASearchForEach() throws IOException {
    ResultTable table = run(new PairsBenchmark(), TestData.path("")).get(0);
    assertTrue(table.number("edit", "pairs") > 0);
    assertEquals(0, table.number("edit", "items that differ"));
  }

  @Test
  void aWiderEditDistanceFindsMore() throws IOException {
    ResultTable table = run(new EditBenchmark(), TestData.path("")).get(0);
    assertTrue(table.number("2", "hits") < table.number("6", "hits"));
  }

  @Test
  void theScaledCorpusIsSearchedAtTheWantedRecall() throws IOException {
    ResultTable table = run(new ScaleBenchmark(), TestData.path("")).get(0);
    assertTrue(table.number("HNSW by default, recall@10", "2,000 graphs") > 0.9);
  }

  @Test
  void jmhRunsTheKernels() throws IOException {
    assertEquals("distance", run(new KernelBenchmark(), scratch).get(0).rows().get(0).get(0));
  }

  @Test
  void aShardedModelIsIndexed() throws IOException {
    assertTrue(run(new LargeModelBenchmark(), scratch).get(0).number("BF16", "stored KB") > 10);
    assertTrue(KindredCollection.exists(scratch.resolve("collection")));
  }
}
