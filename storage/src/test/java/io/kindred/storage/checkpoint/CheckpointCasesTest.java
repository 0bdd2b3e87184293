package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The inputs of {@code cases/checkpoints}, beside the data folder, that were once misread. */
class CheckpointCasesTest {
  private static Path path(String name) {
    return TestData.path("../cases/checkpoints/" + name);
  }

  @ParameterizedTest
  @CsvSource({
    "minilm-attn0-gptq.safetensors, minilm-attn0-f16.safetensors, 0.125",
    "minilm-attn0-awq.safetensors, minilm-attn0-f16.safetensors, 0.11",
    "minilm-attn0-nf4.safetensors, minilm-attn0-f16.safetensors, 0.1",
    "minilm-attn0-mlx.safetensors, minilm-attn0-f16.safetensors, 0.1",
    "minilm-attn0-w4.safetensors, minilm-attn0-f16.safetensors, 0.125",
    "shards-overlay, shards-overlay-flat.safetensors, 0",
    "partial/constants-and-one-initializer.onnx, partial/constants.onnx, 0",
    "partial/matmulnbits.onnx, partial/constants.onnx, 0.125",
    "partial/bf16.npz, partial/base.safetensors, 0.004",
    "partial/mxfp4.gguf, partial/base.safetensors, 0",
    "partial/xla-torch1.pt, partial/base.safetensors, 0",
    "partial/xla-torch25.pt, partial/base.safetensors, 0",
    "partial/keras-sharded, partial/constants.onnx, 0"
  })
  void holdsEveryTensorOfItsSource(String name, String sourceName, double error) {
    try (Checkpoint read = CheckpointFiles.open(path(name));
        Checkpoint source = CheckpointFiles.open(path(sourceName))) {
      assertEquals(List.of(), read.unread());
      for (StoredTensor expected : source.tensors()) {
        // Keras has names of its own.
        List<StoredTensor> candidates =
            read.tensor(expected.name()).map(List::of).orElse(read.tensors());
        double least =
            candidates.stream()
                .filter(found -> Arrays.equals(expected.shape(), found.shape()))
                .mapToDouble(found -> Fixtures.relativeError(expected, found))
                .min()
                .orElseThrow();
        assertEquals(0, least, error, expected.name());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "partial/renamed-first-part.gguf, 'part 1 of 2 of a split model, and parts are missing'",
    "partial/lone, 'part 2 of 2 of a split model, and parts are missing'",
    "partial/dcp, PyTorch distributed checkpoint",
    "partial/dcp2, PyTorch distributed checkpoint"
  })
  void aPartOfAModelIsRefused(String name, String cause) {
    Fixtures.assertRefused(path(name), cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dcp", "dcp2"})
  void aDistributedCheckpointIsKnownUnderAnyName(String name, @TempDir Path folder)
      throws IOException {
    Path upload = Files.copy(path("partial/" + name + "/__0_0.distcp"), folder.resolve("upload"));
    Fixtures.assertRefused(upload, "PyTorch distributed checkpoint");
  }

  /** Its queries and keys have their rows in llama.cpp's order, so the other two are compared. */
  @ParameterizedTest
  @CsvSource({"attn_v, self.value", "attn_output, output.dense"})
  void mxfp4BlocksHoldTheirSource(String name, String sourceName) {
    try (Checkpoint read = CheckpointFiles.open(path("minilm-attn0-mxfp4.gguf"));
        Checkpoint source = CheckpointFiles.open(path("minilm-attn0-f16.safetensors"))) {
      StoredTensor expected =
          source.tensor("encoder.layer.0.attention." + sourceName + ".weight").orElseThrow();
      assertEquals(
          0,
          Fixtures.relativeError(expected, read.tensor("blk.0." + name + ".weight").orElseThrow()),
          0.125);
    }
  }

  @Test
  void aTensorFlowCheckpointHoldsTheValuesOfItsPyTorchSource() {
    CheckpointSummary source = summary("ultraface-slim320.pth");
    CheckpointSummary converted = summary("ultraface-slim320-tf");
    assertEquals(source.weightTensors(), converted.weightTensors());
    assertEquals(source.elements(), converted.elements());
    assertEquals(source.sumAbs(), converted.sumAbs(), 1e-9 * source.sumAbs());
  }

  @Test
  void aTfliteModelHoldsTheKernelsOfItsPyTorchSource() {
    try (Checkpoint source = CheckpointFiles.open(path("ultraface-slim320.pth"));
        Checkpoint lite = CheckpointFiles.open(path("ultraface-slim320.tflite"))) {
      assertEquals(kernelShapes(source), kernelShapes(lite));
      // No batch norm follows this layer, so none was folded into it.
      float[] kernel = source.tensor("classification_headers.3.weight").orElseThrow().toFloats();
      assertTrue(
          lite.tensors().stream().anyMatch(tensor -> Arrays.equals(kernel, tensor.toFloats())));
    }
  }

  @Test
  void aTfjsModelAccountsForItsWholeShard() throws IOException {
    assertEquals(
        Files.size(path("esrgan-slim-x2-tfjs/group1-shard1of1.bin")),
        Float.BYTES * summary("esrgan-slim-x2-tfjs").elements());
  }

  private static List<String> kernelShapes(Checkpoint model) {
    return model.tensors().stream()
        .filter(tensor -> tensor.shape().length == 4)
        .map(tensor -> Arrays.toString(tensor.shape()))
        .sorted()
        .toList();
  }

  private static CheckpointSummary summary(String name) {
    try (Checkpoint checkpoint = CheckpointFiles.open(path(name))) {
      return CheckpointSummary.of(checkpoint);
    }
  }
}
