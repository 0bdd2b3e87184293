package io.kindred.embedders.graph;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Numbers labels. The empty label is 0, the commonest labels of the training sample follow, and all
 * others share a few spare numbers by their hash. Immutable.
 */
@PublicApi(Tier.ADVANCED)
public final class Vocabulary {
  private static final int MOST_KNOWN = 256;
  private static final int SPARE = 32;

  private final List<String> known;
  private final Map<String, Integer> numbers = new HashMap<>();

  Vocabulary(List<String> known) {
    this.known = known;
    numbers.put("", 0);
    for (int i = 0; i < known.size(); i++) {
      numbers.put(known.get(i), i + 1);
    }
  }

  public static Vocabulary of(Stream<String> labels) {
    Map<String, Long> counts =
        labels
            .filter(label -> !label.isEmpty())
            .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()));
    return new Vocabulary(
        counts.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .limit(MOST_KNOWN)
            .map(Map.Entry::getKey)
            .toList());
  }

  /** One more than the largest number. */
  public int size() {
    return 1 + known.size() + SPARE;
  }

  public int number(String label) {
    Integer number = numbers.get(label);
    return number != null ? number : 1 + known.size() + Math.floorMod(label.hashCode(), SPARE);
  }

  /** The labels with a number of their own, commonest first. */
  public List<String> known() {
    return known;
  }
}
