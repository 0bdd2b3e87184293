package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeFilesTest {
  @TempDir Path folder;

  /** The file is sparse, so it takes neither time nor disk. */
  @Test
  void readsAcrossEveryGigabyteOfAFiveGigabyteTensor() throws IOException {
    long size = 5L << 28;
    String entry = "{'w':{'dtype':'F32','shape':[%d],'data_offsets':[0,%d]}} ";
    byte[] header = Fixtures.safetensors(entry.formatted(size, 4 * size), new byte[0]);
    long[] straddling = new long[5];
    Path file = folder.resolve("large");
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.write(header);
      out.setLength(header.length + 4 * size);
      for (int i = 0; i < straddling.length; i++) {
        straddling[i] = (((i + 1L) << 30) - header.length) / 4;
        out.seek(header.length + 4 * straddling[i]);
        out.writeInt(Integer.reverseBytes(Float.floatToIntBits(i + 1.1f)));
      }
    }
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      float[] values = new float[3];
      for (int i = 0; i < straddling.length; i++) {
        checkpoint.tensors().get(0).read(straddling[i] - 1, values, 0, 3);
        assertArrayEquals(new float[] {0, i + 1.1f, 0}, values);
      }
    }
  }

  @Test
  void aLargeDeflatedArrayIsUnpackedToDisk() throws IOException {
    byte[] array = BadInputTest.npy("(9000000,)", 36_000_000);
    array[array.length - 1] = 0x40;
    Path file = Files.write(folder.resolve("large.npz"), Fixtures.zip("w.npy", array));
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      assertEquals(
          new CheckpointSummary(1, 9_000_000, 2, 0, 0, 0), CheckpointSummary.of(checkpoint));
    }
  }
}
