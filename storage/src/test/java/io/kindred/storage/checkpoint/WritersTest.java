package io.kindred.storage.checkpoint;

import static io.kindred.storage.checkpoint.Fixtures.counting;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import io.kindred.storage.checkpoint.torch.TorchWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WritersTest {
  @TempDir Path folder;

  @Test
  void bothFormatsKeepNamesShapesKindsAndValues() {
    try (Checkpoint typed = CheckpointFiles.open(Fixtures.path("typed.onnx"))) {
      List<StoredTensor> tensors = new ArrayList<>(typed.tensors());
      tensors.addAll(List.of(counting("größe", 3, 5000), counting("scalar")));
      SafetensorsWriter.write(folder.resolve("safe"), tensors, Map.of("epoch", "3"));
      TorchWriter.write(folder.resolve("torch"), tensors);
      try (Checkpoint safe = CheckpointFiles.open(folder.resolve("safe"));
          Checkpoint torch = CheckpointFiles.open(folder.resolve("torch"))) {
        assertEquals(Map.of("epoch", "3"), safe.attributes().asMap());
        assertEquals(describe(tensors), describe(safe.tensors()));
        assertEquals(describe(tensors), describe(torch.tensors()));
      }
    }
  }

  @Test
  void aFileCanBeRewrittenFromItself() {
    StoredTensor large = counting("w", 400_000);
    Path file = Fixtures.model(folder.resolve("model"), large);
    try (Checkpoint mapped = CheckpointFiles.open(file)) {
      TorchWriter.write(file, mapped.tensors());
    }
    try (Checkpoint rewritten = CheckpointFiles.open(file)) {
      assertArrayEquals(large.toFloats(), rewritten.tensors().get(0).toFloats());
    }
  }

  @ParameterizedTest
  @CsvSource({"F16, 2048", "BF16, 256"})
  void narrowTypesRoundTiesToEven(ScalarType precision, float lastExact) {
    float[] values = {lastExact + 1, lastExact + 3, -0.5f, Float.NaN, Float.MAX_VALUE};
    Path file = folder.resolve("narrow");
    SafetensorsWriter.write(
        file, List.of(new ArrayTensor("w", new long[] {5}, values)), Map.of(), precision);
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      assertArrayEquals(
          new float[] {lastExact, lastExact + 4, -0.5f, Float.NaN, Float.POSITIVE_INFINITY},
          checkpoint.tensors().get(0).toFloats());
    }
  }

  @Test
  void everyHalfSurvivesTheRoundTrip() {
    for (int bits = 0; bits < 1 << 16; bits++) {
      float value = SmallFloats.fromF16((short) bits);
      assertEquals(value, SmallFloats.fromF16(SmallFloats.toF16(value)));
    }
  }

  @Test
  void aMissingFolderIsNamed() {
    Path file = folder.resolve("absent/model");
    KindredException e = assertThrows(KindredException.class, () -> Fixtures.model(file));
    assertEquals("cannot write " + file + ": its folder does not exist", e.getMessage());
  }

  private static List<String> describe(List<StoredTensor> tensors) {
    return tensors.stream()
        .map(t -> t.name() + t.kind() + Arrays.toString(t.shape()) + Arrays.toString(t.toFloats()))
        .toList();
  }
}
