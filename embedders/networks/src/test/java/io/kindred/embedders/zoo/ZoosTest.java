package io.kindred.embedders.zoo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.train.Targets;
import io.kindred.storage.InputException;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ZoosTest {
  @TempDir Path folder;

  private Path build(String zoo, String name, int count) {
    Path out = folder.resolve(name);
    Zoos.named(zoo).build(new ZooSettings(out, count, 1, Optional.empty(), Progress.NONE));
    return out;
  }

  @Test
  void fineTunesAreTrainedLabelledAndSeeded() throws IOException {
    Path zoo = build("fine-tunes", "two", 2);
    List<String> table = Files.readAllLines(zoo.resolve("labels.csv"));
    assertEquals("id,accuracy,classes", table.get(0));
    String[] row = table.get(2).split(",", -1);
    assertTrue(Double.parseDouble(row[1]) > 0.8, table.get(2));
    assertEquals(5, Targets.classesIn(row[2]).size());
    try (Checkpoint model = CheckpointFiles.open(zoo.resolve(row[0]))) {
      assertArrayEquals(
          new long[] {64, 196}, model.tensor("layers.0.weight").orElseThrow().shape());
    }
    Path first = build("fine-tunes", "one", 1).resolve("model-00000.safetensors");
    assertEquals(-1, Files.mismatch(first, zoo.resolve("model-00000.safetensors")));
    assertNotEquals(-1, Files.mismatch(first, zoo.resolve(row[0])));
  }

  @Test
  void adaptersReadBackAsTrainedLoraPairs() throws IOException {
    Path zoo = build("lora", "lora", 2);
    assertEquals(
        "model-00001.safetensors,class0_turn90",
        Files.readAllLines(zoo.resolve("labels.csv")).get(2));
    assertEquals(40, Files.readAllLines(zoo.resolve("class-vectors.csv")).size());
    try (Checkpoint model = CheckpointFiles.open(zoo.resolve("model-00001.safetensors"))) {
      List<LoraPair> pairs = LoraAdapter.pairs(model);
      assertEquals(
          List.of("layers.0", "layers.1", "layers.2"),
          pairs.stream().map(LoraPair::module).toList());
      assertFalse(Arrays.equals(new float[196 * 4], pairs.get(2).up().toFloats()));
    }
  }

  @Test
  void refusesAFolderThatHoldsFiles() throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    assertEquals(
        "the folder is not empty; a zoo needs its own",
        assertThrows(InputException.class, () -> build("lora", "", 1)).reason());
  }

  @Test
  void readsAndShrinksIdxFilesAndNamesTheirFaults() throws IOException {
    assertEquals("holds no file like train-images-idx3-ubyte.gz", idxFault());
    ByteBuffer images =
        ByteBuffer.allocate(16 + 12 * 4).putInt(0x803).putInt(12).putInt(2).putInt(2);
    Files.write(folder.resolve("train-images-idx3-ubyte"), images.put((byte) 255).array());
    assertEquals("does not exist", idxFault());
    ByteBuffer labels = ByteBuffer.allocate(8 + 12).putInt(0x801).putInt(12);
    IntStream.range(0, 12).forEach(image -> labels.put((byte) (image % 2 * 7)));
    Path labelFile = folder.resolve("train-labels-idx1-ubyte");
    Files.write(labelFile, Arrays.copyOf(labels.array(), 15));
    assertEquals("is cut short", idxFault());
    Files.write(labelFile, labels.array());
    Images read = Images.read(folder, 1);
    assertEquals(2, read.classCount());
    assertEquals(1, read.labels()[1]);
    assertEquals(0.25f, read.pixels()[0]);
  }

  private String idxFault() {
    return assertThrows(InputException.class, () -> Images.read(folder, 1)).reason();
  }
}
