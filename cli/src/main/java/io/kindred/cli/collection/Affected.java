package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.json.JsonText;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Says how many items a write has changed, and which of its ids the collection lacks. */
final class Affected {
  private static final int MOST_NAMED = 20;

  private Affected() {}

  /** Fails if the collection has none of the ids. */
  static void report(
      String verb, Collection<String> asked, List<String> found, boolean json, Console console) {
    Set<String> missing = new LinkedHashSet<>(asked);
    found.forEach(missing::remove);
    if (found.isEmpty()) {
      throw new NoSuchItemException(
          missing.stream().limit(MOST_NAMED).collect(Collectors.joining("' or '")));
    }
    report(verb, found.size(), missing, json, console);
  }

  static void report(String verb, long count, Set<String> missing, boolean json, Console console) {
    missing.stream()
        .limit(MOST_NAMED)
        .forEach(id -> console.warn("the collection has no item '" + id + "'"));
    if (missing.size() > MOST_NAMED) {
      console.warn("nor %,d more; --json lists them".formatted(missing.size() - MOST_NAMED));
    }
    if (json) {
      console.printJson(JsonText.object(verb, count, "missing", missing));
    } else {
      console.print(count + " " + verb + ".");
    }
  }
}
