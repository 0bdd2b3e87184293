package io.kindred.storage.checkpoint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import io.kindred.storage.checkpoint.Checkpoint.Unread;
import io.kindred.storage.checkpoint.quantise.PackedLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class PackedWeightsTest {
  @TempDir Path folder;

  /** The manual says which library made each expected value. */
  @ParameterizedTest
  @ValueSource(strings = {"packed.safetensors", "codebooks.gguf"})
  void valuesAreThoseOfTheLibraries(String file) throws IOException {
    LibraryFixturesTest.assertValues(
        file, LibraryFixturesTest.rows("expected-packed.tsv").get(file), 1e-7);
    try (Checkpoint checkpoint = CheckpointFiles.open(Fixtures.path(file))) {
      assertEquals(List.of(), checkpoint.unread());
      checkpoint.tensors().forEach(LibraryFixturesTest::assertRangesAgree);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GPTQ, q4_gptq, 0.13",
    "GPTQ_ACT_ORDER, q4_gptq, 0.13",
    "AWQ, q4_awq, 0.12",
    "NF4, q4_nf4, 0.11",
    "MLX, q4_mlx, 0.11",
    "COMPRESSED_TENSORS, q4_ct, 0.13",
    "FP8, q8_fp8, 0.03",
    "GGUF_Q4_0, q4_0, 0.1",
    "GGUF_Q8_0, q8_0, 0.01"
  })
  void aWrittenModelReadsBackWithOrWithoutItsConfiguration(
      PackedLayout layout, String dtype, double error) throws IOException {
    ArrayTensor weight = gaussian("up.weight", 264, 256);
    Path file = layout.write(folder, List.of(weight, gaussian("up.bias", 264)));
    try (Checkpoint configured = CheckpointFiles.open(folder)) {
      Files.deleteIfExists(folder.resolve("config.json"));
      StoredTensor read = configured.tensors().get(0);
      assertEquals(List.of("up.weight", "up.bias"), Fixtures.names(configured));
      assertEquals(dtype, read.dtype());
      assertArrayEquals(weight.shape(), read.shape());
      assertEquals(0, Fixtures.relativeError(weight, read), error);
      LibraryFixturesTest.assertRangesAgree(read);
      try (Checkpoint bare = CheckpointFiles.open(file)) {
        assertArrayEquals(read.toFloats(), bare.tensors().get(0).toFloats());
      }
    }
  }

  @Test
  void gptqsSecondFormatStoresZeroPointsAsTheyAre() throws IOException {
    ArrayTensor weight = gaussian("up.weight", 64, 128);
    Path file = PackedLayout.GPTQ.write(folder, List.of(weight));
    String stored = Files.readString(file, ISO_8859_1);
    Files.writeString(file, stored.replace("w".repeat(32), "\u0088".repeat(32)), ISO_8859_1);
    assertTrue(errorOf(weight) > 0.25, "the configuration says that they are less one");
    Files.delete(folder.resolve("config.json"));
    assertEquals(0, errorOf(weight), 0.14);
    Files.writeString(
        folder.resolve("quantize_config.json"), "{\"checkpoint_format\": \"gptq_v2\"}");
    assertEquals(0, errorOf(weight), 0.14);
  }

  @ParameterizedTest
  @CsvSource({
    "GPTQ, up.qzeros, up.lost00, up.qweight, its qzeros is missing",
    "NF4, quant_state, quant_other, up.weight, its bitsandbytes quant_state is missing",
    "NF4, '[64, 128]', '[64, 256]', up.weight, its codes do not fill its shape",
    "MLX, up.scales, up.others, up.weight, 'it holds whole numbers, and no scale is known'"
  })
  void whatCannotBeUnpackedIsNamedAndTheRestIsRead(
      PackedLayout layout, String sound, String damaged, String name, String reason)
      throws IOException {
    Path file =
        layout.write(folder, List.of(gaussian("up.weight", 64, 128), gaussian("up.bias", 64)));
    Files.writeString(file, Files.readString(file, ISO_8859_1).replace(sound, damaged), ISO_8859_1);
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      long size = checkpoint.tensor(name).orElseThrow().size();
      assertEquals(List.of(new Unread(name, "stays packed: " + reason, size)), checkpoint.unread());
      assertTrue(checkpoint.tensor("up.bias").isPresent());
      assertEquals(
          Optional.of("read in part, without '" + name + "' (stays packed: " + reason + ")"),
          UnreadWarning.of(checkpoint));
    }
  }

  private double errorOf(StoredTensor weight) {
    try (Checkpoint checkpoint = CheckpointFiles.open(folder)) {
      return Fixtures.relativeError(weight, checkpoint.tensors().get(0));
    }
  }

  private static ArrayTensor gaussian(String name, long... shape) {
    ArrayTensor tensor = Fixtures.counting(name, shape);
    Random random = TestSeed.random();
    for (int i = 0; i < tensor.size(); i++) {
      tensor.values()[i] = (float) random.nextGaussian() / 20;
    }
    return tensor;
  }
}
