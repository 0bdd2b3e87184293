package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Objects;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class HelpExamplesTest {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");

  @Test
  void everyExampleIsARightCall() {
    for (String example : HelpExamples.all()) {
      String[] words =
          WORD.matcher(example)
              .results()
              .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
              .skip(1)
              .takeWhile(word -> !word.equals(">"))
              .toArray(String[]::new);
      assertDoesNotThrow(() -> Main.withAllCommands().parseArgs(words), example);
    }
  }

  @Test
  void everyCommandsHelpHasOne() {
    Main.withAllCommands()
        .getSubcommands()
        .forEach(
            (name, command) ->
                assertTrue(command.getUsageMessage().contains("  kindred " + name), name));
  }
}
