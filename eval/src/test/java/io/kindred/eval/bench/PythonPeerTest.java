package io.kindred.eval.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PythonPeerTest {
  @TempDir Path scratch;

  private static PythonPeer peerOrSkip(String module) {
    try {
      return PythonPeer.importing(module);
    } catch (KindredException absent) {
      return Assumptions.abort(absent.getMessage());
    }
  }

  @Test
  void saysWhatItTried() {
    String missing = scratch.resolve("python").toString();
    assertEquals(
        "this benchmark needs a Python that can import torch, and "
            + missing
            + " cannot; install it, or set KINDRED_PYTHON to an interpreter that has it",
        assertThrows(KindredException.class, () -> PythonPeer.importing("torch", List.of(missing)))
            .getMessage());
  }

  @Test
  void returnsOutputAndReportsFailure() throws IOException {
    PythonPeer python = peerOrSkip("sys");
    Path script =
        Files.writeString(scratch.resolve("half.py"), "import sys\nprint(1 / int(sys.argv[1]))\n");
    assertEquals(List.of("0.5"), python.run(script.toUri().toURL(), scratch, List.of("2")));
    KindredException failure =
        assertThrows(
            KindredException.class,
            () -> python.run(script.toUri().toURL(), scratch, List.of("0")));
    assertTrue(failure.getMessage().contains("ZeroDivisionError"), failure.getMessage());
  }

  @Test
  void trainingGivesPyTorchsLosses() throws IOException {
    peerOrSkip("torch");
    Experiment.Settings quick = new Experiment.Settings(scratch, scratch, 1, true, Progress.NONE);
    ResultTable table = new TrainingStepBenchmark().run(quick).get(0);
    assertEquals(
        table.number("PyTorch", "Loss at step 8"), table.number("Kindred", "Loss at step 8"), 1e-3);
  }
}
