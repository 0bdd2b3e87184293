package io.kindred.storage.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is done to a file, reading it ends in values or in an {@link InputException}. */
@ExtendWith(TestSeed.class)
class DamagedFilesTest {
  private static final int MUTATIONS = Integer.getInteger("kindred.mutations", 150);
  private static final int CUTS = 25;
  private static final byte[] EXTREMES = {0, 1, 0x7f, (byte) 0x80, (byte) 0xff};

  @TempDir Path folder;

  static Stream<String> files() throws IOException {
    return Stream.concat(
        LibraryFixturesTest.files().stream().filter(name -> !name.endsWith(".json")),
        Stream.of("packed.safetensors", "codebooks.gguf", "written.safetensors", "written.keras"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void everyTruncationIsReportedAsOne(String name) throws IOException {
    byte[] whole = original(name);
    Path file = folder.resolve(name);
    for (int cut = 0; cut < CUTS; cut++) {
      Files.write(file, Arrays.copyOf(whole, cut * whole.length / CUTS));
      assertTrue(CheckpointFiles.recognises(file), "cut " + cut);
      Fixtures.assertRefused(file, "truncated");
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void mutationsEndInValuesOrAMessage(String name) throws IOException {
    assertMutationsAreHandled(original(name), folder.resolve(name), folder.resolve(name));
  }

  @Test
  void mutatedSettingsAndIndexesEndInValuesOrAMessage() throws IOException {
    Path state = Fixtures.model(folder.resolve("0_state"), Fixtures.counting("w", 2));
    byte[] yaml = CompanionsTest.PYKAN_CONFIG.getBytes(UTF_8);
    assertMutationsAreHandled(yaml, folder.resolve("0_config.yml"), state);
    Path index = folder.resolve("index.json");
    byte[] json = "{\"weight_map\": {\"w\": \"0_state\"}}".getBytes(UTF_8);
    assertMutationsAreHandled(json, index, index);
  }

  /** A file that is cut early may no longer show its format, but it is never read in part. */
  @ParameterizedTest
  @MethodSource("io.kindred.storage.checkpoint.ExportedModelsTest#files")
  void exportedModelsSurviveCutsAndMutations(String name) throws IOException {
    for (String part : List.of("bundle.data-00000-of-00001", "tfjs-1.bin", "tfjs-2.bin")) {
      Files.copy(Fixtures.path(part), folder.resolve(part));
    }
    byte[] whole = original(name);
    Path file = folder.resolve(name);
    for (int cut = 0; cut < CUTS; cut++) {
      Files.write(file, Arrays.copyOf(whole, cut * whole.length / CUTS));
      InputException e = assertThrows(InputException.class, () -> CheckpointFiles.open(file));
      assertEquals(file.toString(), e.place());
      if (cut > 3 * CUTS / 4) {
        assertTrue(e.reason().contains("truncated"), e.getMessage());
      }
    }
    assertMutationsAreHandled(whole, file, file);
  }

  private static void assertMutationsAreHandled(byte[] whole, Path damaged, Path model)
      throws IOException {
    Files.write(damaged, whole);
    assertFalse(isRefused(model));
    int refused = 0;
    for (int round = 0; round < MUTATIONS; round++) {
      Files.delete(damaged);
      Files.write(damaged, mutate(whole, TestSeed.random()));
      refused += assertDoesNotThrow(() -> isRefused(model), "round " + round) ? 1 : 0;
    }
    assertTrue(refused > 0, "no mutation reached the parser");
  }

  private static boolean isRefused(Path file) {
    CheckpointFiles.recognises(file);
    CheckpointFiles.companions(file);
    Checkpoint checkpoint;
    try {
      checkpoint = CheckpointFiles.open(file);
    } catch (InputException e) {
      assertFalse(e.getCause() instanceof Error, e.getMessage());
      return true;
    }
    // What opens must also be readable to the last value.
    try (checkpoint) {
      CheckpointSummary.of(checkpoint);
      return false;
    }
  }

  private static byte[] mutate(byte[] whole, Random random) {
    byte[] bytes = whole.clone();
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(bytes.length);
      int end = Math.min(bytes.length, at + 1 + random.nextInt(8));
      switch (random.nextInt(4)) {
        case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        case 1 -> bytes[at] = (byte) random.nextInt(256);
        case 2 -> Arrays.fill(bytes, at, end, EXTREMES[random.nextInt(EXTREMES.length)]);
        default -> System.arraycopy(whole, random.nextInt(at + 1), bytes, at, end - at);
      }
    }
    return bytes;
  }

  private byte[] original(String name) throws IOException {
    return switch (name) {
      case "written.safetensors" ->
          Files.readAllBytes(
              Fixtures.model(
                  folder.resolve(name), Fixtures.counting("a", 2, 3), Fixtures.counting("b")));
      case "written.keras" -> Fixtures.zip("model.weights.h5", original("ordered.h5"));
      default -> Files.readAllBytes(Fixtures.path(name));
    };
  }
}
