package io.kindred.storage.checkpoint.tensorflow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.Bytes;
import org.junit.jupiter.api.Test;

class SnappyTest {
  private static String unpack(String block, int length) {
    return new String(
        Snappy.unpack(Bytes.of("index", block.getBytes(ISO_8859_1)).cursor(), length), ISO_8859_1);
  }

  @Test
  void unpacksLiteralsAndOverlappingCopies() {
    assertEquals("xababab", unpack("\10xab\1\2", 7));
    assertEquals("xabxa", unpack("\u00f0\2xab\6\3\0", 5));
  }

  @Test
  void refusesACopyFromBeforeTheStart() {
    InputException e = assertThrows(InputException.class, () -> unpack("\10xab\1\4", 7));
    assertTrue(e.reason().contains("invalid at its byte 6"), e.reason());
  }
}
