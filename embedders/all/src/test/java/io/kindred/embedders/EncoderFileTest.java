package io.kindred.embedders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class EncoderFileTest {
  private static EncoderFile sample() {
    return EncoderFile.builder("toy", new Task(Task.Kind.EDIT, "node-insert=2"))
        .setting("width", 3)
        .setting("labels", List.of("C", "é"))
        .setting("scale", 0.5)
        .setting("gated", true)
        .provenance(Metadata.of(Map.of("steps", 7, "seed", -1L)))
        .array("weights", new float[] {1, 2, 3, 4, 5, 6}, 2, 3)
        .array("bias", new float[0])
        .build();
  }

  private static String failure(byte[] bytes) {
    return assertThrows(InputException.class, () -> Encoders.read(bytes, "a.enc")).getMessage();
  }

  private static byte[] withVersion(int version) {
    byte[] bytes = sample().toBytes();
    ByteBuffer buffer = ByteBuffer.wrap(bytes).putInt(4, version);
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - 4);
    buffer.putInt(bytes.length - 4, (int) crc.getValue());
    return bytes;
  }

  @Test
  void readsWhatItWrote() {
    EncoderFile file = EncoderFile.read(sample().toBytes(), "a.enc");
    assertEquals(sample().task(), file.task());
    assertEquals(sample().provenance(), file.provenance());
    assertEquals(3, file.intSetting("width"));
    assertEquals(0.5, file.doubleSetting("scale"));
    assertTrue(file.booleanSetting("gated"));
    assertEquals(List.of("C", "é"), file.listSetting("labels", String.class));
    assertArrayEquals(new float[] {1, 2, 3, 4, 5, 6}, file.values("weights", 2, 3));
    assertThrows(IllegalArgumentException.class, () -> file.values("weights", 3, 2));
    assertThrows(IllegalArgumentException.class, () -> file.textSetting("width"));
    assertArrayEquals(sample().toBytes(), file.toBytes());
  }

  @Test
  void tellsItsFailuresApart() {
    assertTrue(failure("CCO ethanol".getBytes(UTF_8)).startsWith("a.enc: not an encoder file"));
    assertTrue(failure(withVersion(0)).contains("too old"));
    assertTrue(failure(withVersion(2)).contains("too new"));
    assertTrue(failure(sample().toBytes()).contains("there is no encoder 'toy'"));
  }

  @Test
  void noticesEveryCutAndEveryChangedByte() {
    byte[] bytes = sample().toBytes();
    for (int position = 4; position < bytes.length; position++) {
      assertTrue(failure(Arrays.copyOf(bytes, position)).contains("corrupt"));
      byte[] changed = bytes.clone();
      changed[position] ^= 2;
      assertTrue(failure(changed).contains("corrupt"));
    }
  }
}
