package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the readers to what each format's own library reads from files that it wrote. */
@ExtendWith(TestSeed.class)
class LibraryFixturesTest {
  static Map<String, List<String[]>> expected() throws IOException {
    return rows("expected.tsv");
  }

  static Map<String, List<String[]>> rows(String table) throws IOException {
    return Files.readAllLines(Fixtures.path(table)).stream()
        .map(row -> row.split("\t", -1))
        .collect(Collectors.groupingBy(row -> row[0], LinkedHashMap::new, Collectors.toList()));
  }

  static Set<String> files() throws IOException {
    return expected().keySet();
  }

  @ParameterizedTest
  @MethodSource("files")
  void readsEveryValueInItsPlace(String file) throws IOException {
    assertValues(file, expected().get(file), 1e-12);
  }

  /** Each row gives a tensor's name, its shape, and the sum of each value times its position. */
  static void assertValues(String file, List<String[]> rows, double tolerance) {
    try (Checkpoint checkpoint = CheckpointFiles.open(Fixtures.path(file))) {
      assertEquals(rows.stream().map(row -> row[1]).toList(), Fixtures.names(checkpoint));
      for (String[] row : rows) {
        StoredTensor tensor = checkpoint.tensor(row[1]).orElseThrow();
        assertEquals(row[2], Arrays.toString(tensor.shape()), row[1]);
        double[] values = new double[(int) tensor.size()];
        tensor.read(0, values, 0, values.length);
        double weighted = 0;
        double magnitude = 0;
        for (int i = 0; i < values.length; i++) {
          weighted += (i + 1) * values[i];
          magnitude += (i + 1) * Math.abs(values[i]);
        }
        assertEquals(Double.parseDouble(row[3]), weighted, tolerance * magnitude, row[1]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void anyRangeAgreesWithTheWhole(String file) {
    try (Checkpoint checkpoint = CheckpointFiles.open(Fixtures.path(file))) {
      checkpoint.tensors().forEach(LibraryFixturesTest::assertRangesAgree);
    }
  }

  static void assertRangesAgree(StoredTensor tensor) {
    Random random = TestSeed.random();
    float[] whole = tensor.toFloats();
    for (int trial = 0; trial < 20; trial++) {
      int from = random.nextInt(whole.length);
      int length = random.nextInt(whole.length - from + 1);
      float[] floats = new float[length + 2];
      double[] doubles = new double[length + 2];
      tensor.read(from, floats, 2, length);
      tensor.read(from, doubles, 2, length);
      for (int i = 0; i < length; i++) {
        assertEquals(whole[from + i], floats[2 + i], tensor.name());
        assertEquals(whole[from + i], (float) doubles[2 + i], tensor.name());
      }
    }
  }

  @Test
  void reportsFormatsAndSettings() {
    try (Checkpoint gguf = CheckpointFiles.open(Fixtures.path("blocks.gguf"));
        Checkpoint script = CheckpointFiles.open(Fixtures.path("script.pt"));
        Checkpoint training = CheckpointFiles.open(Fixtures.path("two-networks.pt"))) {
      assertEquals(
          Map.of("general.architecture", "llama", "llama.block_count", 3L),
          gguf.attributes().asMap());
      assertEquals("q4_k", gguf.tensor("Q4_K").orElseThrow().dtype());
      assertEquals("torchscript", script.format());
      assertEquals(
          List.of("g", "loss", "rng_state"), training.attributes().asMap().get("left_out"));
    }
  }
}
