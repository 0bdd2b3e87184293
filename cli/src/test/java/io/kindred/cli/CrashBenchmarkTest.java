package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.bench.server.CrashBenchmark;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lies here because the benchmark starts {@code kindred serve}. */
class CrashBenchmarkTest {
  @TempDir Path scratch;

  @Test
  void aKilledServerLosesNoAcknowledgedWrite() throws IOException {
    ResultTable facts =
        new CrashBenchmark(Main.class, 5)
            .run(new Experiment.Settings(scratch, scratch, 1, true, Progress.NONE))
            .get(0);
    assertEquals(1, facts.number("kills during upgrades", "value"));
    assertTrue(facts.number("writes acknowledged", "value") >= 9);
    assertEquals(0, facts.number("items lost, revived or half written", "value"));
    assertEquals(0, facts.number("damaged files", "value"));
  }
}
