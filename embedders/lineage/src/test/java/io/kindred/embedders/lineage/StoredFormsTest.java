package io.kindred.embedders.lineage;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Sketches and codes outlive releases: the same model must always give the same bytes. */
class StoredFormsTest {
  /** A kernel, a layer too wide to keep whole, and a bias. */
  static ModelSketch model() {
    Random random = new Random(2024);
    return Models.sketch(
        Models.gaussian("conv.weight", random, 8, 4, 3, 3),
        Models.gaussian("conv.bias", random, 8),
        Models.gaussian("dense.weight", random, 6, 200));
  }

  /** A kernel, a bias, and stacked and plain matrices that are wide enough for angles. */
  static ModelSketch tracedModel() {
    Random random = new Random(2025);
    return Models.sketch(
        Models.gaussian("conv.weight", random, 8, 4, 3, 3),
        Models.gaussian("conv.bias", random, 8),
        Models.gaussian("experts.weight", random, 2, 16, 20),
        Models.gaussian("dense.weight", random, 32, 48));
  }

  private static byte[] fixture(String name) throws IOException {
    try (InputStream in =
        requireNonNull(StoredFormsTest.class.getResourceAsStream("fixtures/" + name))) {
      return in.readAllBytes();
    }
  }

  @Test
  void readsAndReproducesTheSketchOfVersionOne() throws IOException {
    ModelSketch stored = ModelSketch.fromBytes(fixture("sketch-1.bin"));
    assertEquals(
        "ec2d3e4122e19ef185a4fb67c3a535711f2e974d9a1ef2eac3bf555d88fe3932", stored.digest());
    assertEquals(1496, stored.parameters());
    assertEquals(3, stored.tensors());
    assertArrayEquals(fixture("sketch-1.bin"), stored.toBytes());
    assertArrayEquals(fixture("sketch-1.bin"), model().samplesOnly().toBytes());
  }

  @Test
  void readsAndReproducesTheSketchAndCodesOfVersionTwo() throws IOException {
    ModelSketch stored = ModelSketch.fromBytes(fixture("sketch-2.bin"));
    assertEquals(5, stored.inventory().orElseThrow().traces().size());
    assertArrayEquals(fixture("sketch-2.bin"), stored.toBytes());
    assertArrayEquals(fixture("sketch-2.bin"), tracedModel().toBytes());
    assertArrayEquals(fixture("codes-2.bin"), LineageCodes.of(stored).toBytes());
  }

  @Test
  void aSketchOfVersionOneAnswersAndSaysWhatWouldTellMore() throws IOException {
    Kinship kinship = Lineage.compare(model(), ModelSketch.fromBytes(fixture("sketch-1.bin")));
    Models.assertVerdict(Verdict.IDENTICAL, kinship);
    assertTrue(kinship.explanation().contains("indexing it again"), kinship::explanation);
  }

  @Test
  void readsAndReproducesTheCodesOfVersionOne() throws IOException {
    LineageCodes stored = LineageCodes.fromBytes(fixture("codes-1.bin"));
    assertEquals(-1417808414, Arrays.hashCode(stored.corpusBuckets()));
    assertArrayEquals(fixture("codes-1.bin"), LineageCodes.of(model().samplesOnly()).toBytes());
  }

  @Test
  void tellsForeignNewerAndDamagedBytesApart() throws IOException {
    byte[] bytes = fixture("sketch-1.bin");
    assertRefused("are not a model sketch", fixture("codes-1.bin"));
    assertRefused("are not a model sketch", new byte[0]);
    assertRefused("is damaged", Arrays.copyOf(bytes, 500));
    bytes[100] ^= 1;
    assertRefused("is damaged", bytes);
    bytes[4] = 3;
    assertRefused("version 3, but this Kindred reads up to 2; upgrade", bytes);
  }

  private static void assertRefused(String cause, byte[] bytes) {
    String message =
        assertThrows(InputException.class, () -> ModelSketch.fromBytes(bytes)).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
