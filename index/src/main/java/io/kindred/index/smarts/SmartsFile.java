package io.kindred.index.smarts;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.chem.SmartsPatterns;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * A file with a SMARTS pattern on each line, then optionally its name: after a space, or as the
 * next cell of a CSV row whose pattern is in quotes. {@code #} starts a comment.
 */
public final class SmartsFile {
  /** One line's pattern, under its name or else {@code file:number}. */
  public record Entry(String id, String place, String pattern) {
    /** The pattern, or an {@link InputException} that names its line. */
    public String checkedPattern() {
      try {
        SmartsPatterns.parse(pattern);
        return pattern;
      } catch (InputException e) {
        throw new InputException(place, e.reason(), e);
      }
    }
  }

  private static final Pattern QUOTED =
      Pattern.compile("\"([^\"]*)\"(?:\\s*[,;\\s]\\s*(?:\"([^\"]*)\"|([^,;]*)).*)?");
  private static final Pattern HEADER = Pattern.compile("(?i)(smarts|pattern)\\b.*");

  private SmartsFile() {}

  /** Whether the queries at the path are patterns, by the stated format or else by its name. */
  public static boolean holdsPatterns(Path path, ReadOptions options) {
    return options.format() == null
        ? path.toString().matches("(?i).*\\.sma(rts)?(\\.gz)?")
        : options.format().equalsIgnoreCase("smarts");
  }

  public static List<Entry> read(Source source, ReadOptions options) {
    List<Entry> entries = new ArrayList<>();
    try (Text text = Text.open(source, options, new Notes())) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        String[] parts = split(Words.clean(line));
        boolean header = entries.isEmpty() && HEADER.matcher(parts[0]).matches();
        if (!parts[0].isEmpty() && !parts[0].startsWith("#") && !header) {
          String id = parts.length > 1 ? parts[1] : source.shortName() + ":" + (entries.size() + 1);
          entries.add(new Entry(id, text.place(), parts[0]));
        }
      }
    }
    return entries;
  }

  /** The pattern, and its name if it has one. */
  private static String[] split(String line) {
    var cells = QUOTED.matcher(line);
    if (!cells.matches()) {
      return line.split("\\s+", 2);
    }
    String name = Objects.toString(cells.group(2), Objects.toString(cells.group(3), "")).strip();
    return name.isEmpty() ? new String[] {cells.group(1)} : new String[] {cells.group(1), name};
  }
}
