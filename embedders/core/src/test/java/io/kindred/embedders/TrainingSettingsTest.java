package io.kindred.embedders;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrainingSettingsTest {
  private final TrainingSettings settings =
      TrainingSettings.seeded(1).withOption("width", "8").withOption("rate", "fast");

  @Test
  void readsTypedOptions() {
    assertEquals(8, settings.intOption("width", 4));
    assertEquals(4, settings.intOption("depth", 4));
    assertEquals("sorted", settings.choiceOption("loss", "sorted", "sinkhorn"));
    assertTrue(settings.withOption("maps", true).booleanOption("maps", false));
  }

  @Test
  void namesAWrongValue() {
    assertEquals(
        "the option rate must be a number from 0 up, not 'fast'",
        assertThrows(KindredException.class, () -> settings.doubleOption("rate", 1)).getMessage());
    TrainingSettings.Range small = new TrainingSettings.Range(1, 4);
    assertThrows(KindredException.class, () -> settings.intOption("width", 2, small));
  }

  @Test
  void refusesAnUnknownOption() {
    assertEquals(
        "the encoder toy has no option 'rate'; it has depth, width",
        assertThrows(
                KindredException.class,
                () -> settings.requireKnownOptions("toy", List.of("width", "depth")))
            .getMessage());
  }

  @Test
  void provenanceFollowsTheData() {
    Metadata first = new Provenance().add("a", new float[] {1}).describe(settings, 5, "simd");
    Metadata other = new Provenance().add("a", new float[] {2}).describe(settings, 5, "simd");
    assertEquals(first, new Provenance().add("a", new float[] {1}).describe(settings, 5, "simd"));
    assertNotEquals(first.asMap().get("data.sha256"), other.asMap().get("data.sha256"));
    assertEquals("8", first.asMap().get("options.width"));
  }
}
