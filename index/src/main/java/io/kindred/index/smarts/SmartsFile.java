package io.kindred.index.smarts;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.chem.SmartsPatterns;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.List;

/**
 * A file with a SMARTS pattern on each line, then optionally its name. {@code #} starts a comment.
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

  private SmartsFile() {}

  public static List<Entry> read(Source source, ReadOptions options) {
    List<Entry> entries = new ArrayList<>();
    try (Text text = Text.open(source, options, new Notes())) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        String[] parts = Words.clean(line).split("\\s+", 2);
        if (!parts[0].isEmpty() && !parts[0].startsWith("#")) {
          String id = parts.length > 1 ? parts[1] : source.shortName() + ":" + (entries.size() + 1);
          entries.add(new Entry(id, text.place(), parts[0]));
        }
      }
    }
    return entries;
  }
}
