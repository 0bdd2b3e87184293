package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexTensorsTest {
  @ParameterizedTest
  @ValueSource(strings = {"complex.safetensors", "complex.pt", "complex.npz", "complex.onnx"})
  void areNamedAsUnreadAndMasksAreNot(String name, @TempDir Path folder) throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("fixtures/" + name)) {
      Files.copy(fixture, folder.resolve(name));
    }
    try (Checkpoint model = CheckpointFiles.open(folder.resolve(name))) {
      assertEquals(List.of("w"), model.tensors().stream().map(StoredTensor::name).toList());
      assertEquals(
          List.of(new Checkpoint.Unread("z", "it holds complex numbers", 6)), model.unread());
    }
  }

  @Test
  void areNamedInATfjsModel(@TempDir Path folder) throws IOException {
    Files.write(folder.resolve("w.bin"), new byte[12]);
    String manifest =
        """
        [{"paths": ["w.bin"], "weights": [{"name": "z", "shape": [1], "dtype": "complex64"},
          {"name": "w", "shape": [1], "dtype": "float32"}]}]""";
    try (Checkpoint model =
        CheckpointFiles.open(Files.writeString(folder.resolve("m.json"), manifest))) {
      assertEquals(
          List.of(new Checkpoint.Unread("z", "it holds complex numbers", 1)), model.unread());
    }
  }
}
