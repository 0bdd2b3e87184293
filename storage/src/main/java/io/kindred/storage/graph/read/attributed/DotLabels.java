package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.text.Entities;
import io.kindred.storage.text.Words;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The text that Graphviz shows for a label, with a line for each of its lines, fields and cells.
 */
final class DotLabels {
  private static final Pattern BREAK = Pattern.compile("(?i)<(?:br|hr|vr|/td|/tr)\\b[^<>]*+>");
  private static final Pattern TAG = Pattern.compile("<[^<>]*+>");
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]++");

  private DotLabels() {}

  /**
   * Takes off the markup.
   *
   * @param attributes those of the label's node or edge
   * @param name what {@code \N} stands for
   */
  static String text(String label, Map<String, String> attributes, String name) {
    if (Boolean.parseBoolean(attributes.get(DotDrawing.HTML))) {
      String broken = BREAK.matcher(SPACES.matcher(label).replaceAll(" ")).replaceAll("\n");
      return tidy(TAG.matcher(broken).replaceAll(""), true);
    }
    boolean record =
        attributes.getOrDefault("shape", "").toLowerCase(Locale.ROOT).endsWith("record");
    return tidy(unescape(label, record, name), record);
  }

  private static String unescape(String label, boolean record, String name) {
    StringBuilder text = new StringBuilder(label.length());
    boolean inPort = false;
    for (int i = 0; i < label.length(); i++) {
      char c = label.charAt(i);
      if (c == '\\' && i + 1 < label.length()) {
        char escaped = label.charAt(++i);
        if (!inPort) {
          text.append(
              "lnr".indexOf(escaped) >= 0 ? "\n" : escaped == 'N' ? name : String.valueOf(escaped));
        }
      } else if (record && (c == '<' || inPort)) {
        inPort = c != '>';
      } else {
        text.append(record && "{|}".indexOf(c) >= 0 ? '\n' : c);
      }
    }
    return text.toString();
  }

  private static String tidy(String text, boolean squeezesSpaces) {
    return Entities.decode(text)
        .lines()
        .map(line -> Words.clean(squeezesSpaces ? SPACES.matcher(line).replaceAll(" ") : line))
        .filter(line -> !line.isEmpty())
        .collect(Collectors.joining("\n"));
  }
}
