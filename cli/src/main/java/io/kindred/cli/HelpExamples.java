package io.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Ends each command's help with examples, which are the lines of {@code examples.txt}. */
final class HelpExamples {
  private static final String SECTION = "examples";

  private HelpExamples() {}

  /** The file is read only if help is asked for. */
  static void addTo(CommandLine main) {
    List<String> sections = new ArrayList<>(main.getHelpSectionKeys());
    sections.add(SECTION);
    Map<String, CommandLine.IHelpSectionRenderer> renderers =
        new HashMap<>(main.getHelpSectionMap());
    renderers.put(SECTION, help -> section(help.commandSpec()));
    main.setHelpSectionKeys(sections).setHelpSectionMap(renderers);
  }

  private static String section(CommandLine.Model.CommandSpec command) {
    String start = command.qualifiedName() + " ";
    String examples =
        all().stream()
            .filter(line -> command.parent() != null && (line + " ").startsWith(start))
            .map(line -> "  " + line + System.lineSeparator())
            .collect(Collectors.joining());
    return examples.isEmpty() ? "" : "%nExamples:%n%s".formatted(examples);
  }

  static List<String> all() {
    try (InputStream in = requireNonNull(HelpExamples.class.getResourceAsStream("examples.txt"))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
