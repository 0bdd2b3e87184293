package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.TestData;
import io.kindred.storage.checkpoint.packed.TransposedTensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the readers to what the formats' own libraries read from real files. */
class RealCheckpointsTest {
  private static final String QUANTISED = "onnx/mlp-int8-dynamic.onnx";

  @Test
  void aQuantisedOnnxModelReadsAsItsSource() {
    Path folder = TestData.path("checkpoints/formats");
    try (Checkpoint source = CheckpointFiles.open(folder.resolve("onnx/mlp.onnx"));
        Checkpoint quantised = CheckpointFiles.open(folder.resolve(QUANTISED))) {
      assertEquals(Set.copyOf(Fixtures.names(source)), Set.copyOf(Fixtures.names(quantised)));
      for (StoredTensor tensor : source.tensors()) {
        StoredTensor expected = tensor.shape().length == 2 ? new TransposedTensor(tensor) : tensor;
        assertEquals(
            0,
            Fixtures.relativeError(expected, quantised.tensor(tensor.name()).orElseThrow()),
            0.05);
      }
    }
  }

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
      if (cells[0].equals(QUANTISED)) {
        continue; // The table totals its integers as they are stored.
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

  @ParameterizedTest
  @CsvSource({"families, 103", "kan, 43", "zoos, 205"})
  void everyModelOfASetIsRecognisedAndOpens(String set, int count) throws IOException {
    List<Path> models;
    try (Stream<Path> files = Files.walk(TestData.path("checkpoints/" + set))) {
      models = files.filter(Files::isRegularFile).filter(CheckpointFiles::recognises).toList();
    }
    assertEquals(count, models.size());
    for (Path model : models) {
      try (Checkpoint checkpoint = CheckpointFiles.open(model)) {
        CheckpointSummary summary = CheckpointSummary.of(checkpoint);
        assertTrue(summary.elements() + summary.intElements() > 0, model.toString());
        if (model.toString().endsWith("_state")) {
          assertTrue(checkpoint.attributes().asMap().get("k") instanceof Long, model.toString());
        }
      }
    }
  }

  @Test
  void stridedTensorsEqualTheirContiguousCopies() {
    Path folder = TestData.path("checkpoints/formats");
    try (Checkpoint torch = CheckpointFiles.open(folder.resolve("pytorch/legacy-strided-pnet.pt"));
        Checkpoint numpy = CheckpointFiles.open(folder.resolve("numpy/pickled-dict-pnet.npy"))) {
      for (String layer : List.of("conv1", "conv2", "conv3")) {
        assertArrayEquals(
            numpy.tensor("features." + layer + ".weight").orElseThrow().toFloats(),
            torch.tensor(layer + ".weight").orElseThrow().toFloats());
      }
    }
  }

  @Test
  void externalDataBelongsToItsModel() {
    Path folder = TestData.path("checkpoints/formats/onnx/external-data");
    assertEquals(List.of(folder.resolve("model.onnx.data")), CheckpointFiles.companions(folder));
  }
}
