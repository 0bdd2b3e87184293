package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The formats of TensorFlow and Flax, archives, and those that are only named. */
@ExtendWith(TestSeed.class)
class ExportedModelsTest {
  @TempDir Path folder;

  static Set<String> files() throws IOException {
    return LibraryFixturesTest.rows("expected-exports.tsv").keySet();
  }

  @ParameterizedTest
  @MethodSource("files")
  void readsTheWeightsAndNothingElse(String file) throws IOException {
    LibraryFixturesTest.assertValues(
        file, LibraryFixturesTest.rows("expected-exports.tsv").get(file), 1e-12);
  }

  @Test
  void aSparseTfliteTensorIsNamed() {
    try (Checkpoint model = CheckpointFiles.open(Fixtures.path("quantised.tflite"))) {
      assertEquals(
          List.of(new Checkpoint.Unread("pruned", "it is stored as a sparse tensor", 16)),
          model.unread());
    }
  }

  @Test
  void aSavedModelOpensByItsFolder() throws IOException {
    Path variables = Files.createDirectory(folder.resolve("variables"));
    Files.write(
        folder.resolve("saved_model.pb"),
        Fixtures.concat(Fixtures.latin1("\10\1"), Fixtures.field(2, Fixtures.field(1))));
    Path data =
        Files.copy(
            Fixtures.path("bundle.data-00000-of-00001"),
            variables.resolve("variables.data-00000-of-00001"));
    Path index = Files.copy(Fixtures.path("bundle.index"), variables.resolve("variables.index"));
    try (Checkpoint model = CheckpointFiles.open(folder)) {
      assertEquals(List.of("layer-2/kernel", "layer-10/kernel"), Fixtures.names(model));
    }
    assertEquals(List.of(data, index), CheckpointFiles.companions(folder));
    Files.write(data, new byte[30]);
    Fixtures.assertRefused(folder, "tensor 'layer-2/kernel' needs 24 bytes");
    Files.delete(data);
    Fixtures.assertRefused(folder, "needs the file 'variables.data-00000-of-00001'");
  }

  @Test
  void anExportBesideItsSourceLeavesTheFolderOneModel() throws IOException {
    Fixtures.model(folder.resolve("source.safetensors"), Fixtures.counting("w", 2));
    Files.copy(Fixtures.path("quantised.tflite"), folder.resolve("export.tflite"));
    Files.write(folder.resolve("export.mlmodel"), new byte[64]);
    try (Checkpoint model = CheckpointFiles.open(folder)) {
      assertEquals("safetensors", model.format());
    }
  }

  @Test
  void anArchiveOfSeveralModelsIsRefused() throws IOException {
    Path file = folder.resolve("zoo.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("a.pt"));
      zip.putNextEntry(new ZipEntry("b.pt"));
    }
    Fixtures.assertRefused(file, "several files of weights, such as 'a.pt' and 'b.pt'");
  }

  @ParameterizedTest
  @CsvSource({
    "m.mlmodel, '', Core ML",
    "m.caffemodel, '', Caffe",
    "m.weights, '', Darknet",
    "m.pdiparams, '', PaddlePaddle",
    "m.bin, tjgg, GGML",
    "m.engine, ftrt, TensorRT"
  })
  void otherFormatsAreRefusedByName(String name, String signature, String format)
      throws IOException {
    Path file = Files.write(folder.resolve(name), Arrays.copyOf(Fixtures.latin1(signature), 64));
    assertTrue(CheckpointFiles.recognises(file));
    Fixtures.assertRefused(file, format);
    assertFalse(CheckpointFiles.recognises(Files.writeString(file, "a b 0.5\n".repeat(9))));
  }
}
