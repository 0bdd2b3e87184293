package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.zoo.Zoo;
import io.kindred.embedders.zoo.Zoos;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options of every encoder and zoo are explained, and checked in the same words. */
class OptionsCommandsTest {
  private static final TrainingSettings DEFAULTS = TrainingSettings.seeded(1);

  @TempDir Path dir;

  @Test
  void everyOptionOfEveryEncoderIsExplained() throws IOException {
    for (EncoderType type : Encoders.all()) {
      JsonNode encoder = run("encoders " + type.name() + " --json").json().at("/encoders/0");
      assertEquals(type.optionNames(), encoder.get("settings").findValuesAsText("name"));
      assertEquals(type.optionNames().size(), type.optionNames().stream().distinct().count());
      for (JsonNode setting : encoder.get("settings")) {
        assertTrue(setting.hasNonNull("default"), type.name() + setting);
        assertFalse(setting.get("meaning").asText().isBlank(), type.name() + setting);
      }
      assertExplained(type.settings(), run("encoders " + type.name()).out());
    }
  }

  @Test
  void everyOptionOfEveryZooIsExplained() {
    for (Zoo zoo : Zoos.all()) {
      assertExplained(zoo.options(), run("zoo " + zoo.name()).out());
    }
    assertTrue(Pattern.compile("\nside +14 +2 to 64 ").matcher(run("zoo inr").out()).find());
    assertTrue(run("zoo inr --count 3").err().contains("name the folder to write with --out"));
  }

  @Test
  void anEncoderListsItsOwnDefaultOfASharedOption() {
    String listing = run("encoders monomial-nfn").out();
    assertTrue(Pattern.compile("\nbatch-norm +false .*true for sine").matcher(listing).find());
    assertTrue(Pattern.compile("\nepochs +30 ").matcher(listing).find(), listing);
  }

  @Test
  void modelEncodersRefuseWrongOptionsBeforeTheyReadAModel() {
    for (EncoderType type : Encoders.all()) {
      if (type instanceof ModelEncoderType models) {
        assertRefused(models, "widht", "the encoder " + type.name() + " has no option 'widht'; ");
        for (EncoderOption<?> option : type.settings()) {
          if (!option.range().isEmpty()) {
            assertRefused(models, option.name(), "the option " + option.name() + " must be ");
          }
        }
      }
    }
  }

  @Test
  void aZooRefusesAWrongValueBeforeItMakesItsFolder() {
    String error = run("zoo inr --out @zoo --set width=0").err();
    assertTrue(error.contains("width must be a whole number from 1 to 512, not '0'"), error);
    assertFalse(Files.exists(dir.resolve("zoo")));
  }

  private static void assertRefused(ModelEncoderType type, String option, String start) {
    TrainingSettings wrong = DEFAULTS.withOption(option, -1);
    String message =
        assertThrows(KindredException.class, () -> type.train(List.of(), wrong)).getMessage();
    assertTrue(message.startsWith(start), message);
  }

  private static void assertExplained(List<EncoderOption<?>> options, String listing) {
    for (EncoderOption<?> option : options) {
      assertTrue(
          listing
              .lines()
              .anyMatch(
                  line ->
                      line.startsWith(option.name() + " ")
                          && line.contains(option.range())
                          && line.endsWith(option.help())),
          option.name() + " in " + listing);
    }
  }

  private Reply run(String line) {
    return Reply.of(dir, line);
  }
}
