package io.kindred.eval.bench.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.eval.bench.BenchData;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Mode;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the server's benchmarks at their quick size, and checks what they count. */
class ServerBenchmarksTest {
  @TempDir Path scratch;

  private ResultTable run(Experiment benchmark, Path data) throws IOException {
    return benchmark.run(new Experiment.Settings(data, scratch, 1, true, Progress.NONE)).get(0);
  }

  private static Path data() {
    TestData.path(BenchData.CONTAINS_QUERIES);
    return TestData.path("graphs").getParent();
  }

  @Test
  void manyClientsGetRightAnswers() throws IOException {
    ResultTable facts = run(new SoakBenchmark(null), data());
    assertTrue(facts.number("requests", "value") >= 32);
    for (String fault :
        List.of("5xx", "other unexpected statuses", "wrong answers", "reindexes failed")) {
      assertEquals(0, facts.number(fault, "value"), fault);
    }
  }

  @Test
  void httpAgreesWithTheJavaApi() throws IOException {
    assertEquals(
        Set.of(0), Set.copyOf(run(new HttpBenchmark(), data()).column("totals that differ")));
  }

  private static JsonNode hit(String id, int owner, int molecule, int distance) {
    Map<String, Integer> metadata = Map.of("owner", owner, "molecule", molecule);
    return new ObjectMapper()
        .valueToTree(Map.of("id", id, "distance", distance, "metadata", metadata));
  }

  @Test
  void theOracleAndTheLedgerNoticeWrongAnswers() {
    Oracle oracle = new Oracle(Mode.CONTAINS, "C", new int[] {0, 1}, new float[] {0, 1, Float.NaN});
    Oracle.Asker asker = new Oracle.Asker(7, Map.of("own", 0), false);
    JsonNode own = hit("own", 7, 0, 0);
    JsonNode first = hit("s0", -1, 0, 0);
    JsonNode second = hit("s1", -1, 1, 1);
    assertEquals(Optional.empty(), oracle.fault(List.of(own, first, second), true, asker));
    for (List<JsonNode> wrong :
        List.of(
            List.of(first, second),
            List.of(own, first),
            List.of(own, second, first),
            List.of(own, own, first, second),
            List.of(own, first, second, hit("other", 3, 2, 1)),
            List.of(own, first, second, hit("deleted", 7, 1, 1)))) {
      assertTrue(oracle.fault(wrong, true, asker).isPresent(), wrong.toString());
    }
    Ledger ledger = new Ledger(7, 1);
    assertEquals(1, ledger.audit(List.of(own)));
    assertEquals(0, ledger.audit(List.of(own)));
    assertEquals(1, ledger.audit(List.of()));
  }
}
