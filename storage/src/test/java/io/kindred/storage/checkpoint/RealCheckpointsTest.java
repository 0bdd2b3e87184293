package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the readers to what the formats' own libraries read from real files. */
class RealCheckpointsTest {
  @Test
  void everyFormatSampleHasItsExpectedTotals() throws IOException {
    Path folder = TestData.path("checkpoints/formats");
    List<String> rows = Files.readAllLines(folder.resolve("expected.tsv"));
    assertEquals(43, rows.size());
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split("\t", -1);

      Path file = folder.resolve(cells[0]);
      assertTrue(CheckpointFiles.recognises(file), cells[0]);
      if (cells[5].equals("none")) {
        InputException e = assertThrows(InputException.class, () -> CheckpointFiles.open(file));
        assertTrue(e.reason().contains("optimizer"), e.getMessage());
        continue;
      }
      try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
        CheckpointSummary summary = CheckpointSummary.of(checkpoint);
        double sumAbs = Double.parseDouble(cells[3]);
        assertEquals(Integer.parseInt(cells[1]), summary.weightTensors(), cells[0]);
        assertEquals(Long.parseLong(cells[2]), summary.elements(), cells[0]);
        assertEquals(sumAbs, summary.sumAbs(), 1e-9 * sumAbs, cells[0]);
        assertEquals(Integer.parseInt(cells[6]), summary.intTensors(), cells[0]);
        assertEquals(Long.parseLong(cells[7]), summary.intElements(), cells[0]);
        assertEquals(Double.parseDouble(cells[8]), summary.intSumAbs(), cells[0]);
      }
    }
  }
}
