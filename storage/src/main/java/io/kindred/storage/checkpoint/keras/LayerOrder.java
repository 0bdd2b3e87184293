package io.kindred.storage.checkpoint.keras;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** HDF5 sorts names alphabetically; this puts layers and weights back in the model's order. */
final class LayerOrder {
  private static final Pattern DIGITS = Pattern.compile("\\d{1,9}");
  private static final Pattern WORD_START =
      Pattern.compile("(?<=.)(?=[A-Z][a-z])|(?<=[a-z])(?=[A-Z])");

  private LayerOrder() {}

  /** The listed names first, as listed; the others with their numbers in numeric order. */
  static List<String> sort(Collection<String> names, List<String> listed) {
    Map<String, Integer> ranks = new HashMap<>();
    listed.forEach(name -> ranks.putIfAbsent(name, ranks.size()));
    Map<String, String> padded = new HashMap<>();
    names.forEach(name -> padded.put(name, withPaddedNumbers(name)));
    return names.stream()
        .sorted(
            Comparator.<String>comparingInt(name -> ranks.getOrDefault(name, Integer.MAX_VALUE))
                .thenComparing(name -> requireNonNull(padded.get(name))))
        .toList();
  }

  /** The groups in which Keras 3 saves a model's layers: each class in snake case, numbered. */
  static List<String> groupsOf(JsonNode config) {
    Map<String, Integer> seen = new HashMap<>();
    List<String> groups = new ArrayList<>();
    for (JsonNode layer : config.path("config").path("layers")) {
      Matcher words = WORD_START.matcher(layer.path("class_name").asText());
      String name = words.replaceAll("_").toLowerCase(Locale.ROOT);
      int earlier = seen.merge(name, 1, Integer::sum) - 1;
      groups.add(earlier == 0 ? name : name + "_" + earlier);
    }
    return groups;
  }

  private static String withPaddedNumbers(String name) {
    return DIGITS.matcher(name).replaceAll(m -> "0".repeat(9 - m.group().length()) + m.group());
  }
}
