package io.kindred.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MetadataTest {
  @Test
  void everyTypeSurvivesStorage() {
    Metadata metadata =
        Metadata.of(
            Map.of("name", "é", "n", Long.MIN_VALUE, "x", -0.1, "ok", true, "l", List.of(1, "a")));
    ByteSink out = new ByteSink(0);
    MetadataCodec.write(metadata, out);
    assertEquals(metadata, MetadataCodec.read(new ByteCursor().reset(out.toArray(), 0)));
  }

  @Test
  void nestedValuesGetDottedNamesAndNanIsMissing() {
    Metadata metadata =
        Metadata.of(Map.of("a", Map.of("b", 1), "c", List.of(List.of(0.1f)), "d", Double.NaN));
    assertEquals(Map.of("a.b", 1L, "c.0", List.of(0.1)), metadata.asMap());
  }

  @Test
  void otherTypesAreRefusedByName() {
    var error =
        assertThrows(
            IllegalArgumentException.class, () -> Metadata.of(Map.of("when", Instant.EPOCH)));
    assertTrue(error.getMessage().startsWith("metadata 'when' must be"));
  }
}
