package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.read.NumberRows;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Collects the attributes that are a graph's numeric node features. */
final class FeatureChoice {
  /** Attributes that are features without being asked for, if every node has a list of numbers. */
  private static final List<String> USUAL = List.of("features", "x");

  private static final Pattern BETWEEN_NUMBERS = Pattern.compile("[\\s,;\\[\\]()\u2063|]+");

  private final List<String> requested;
  private final boolean guesses;

  /** By the attribute's key, then by node. */
  private final Map<String, Map<String, String>> values = new HashMap<>();

  private final Map<String, String> keys = new HashMap<>();

  FeatureChoice(ReadOptions options) {
    String columns = Objects.requireNonNullElse(options.featureColumn(), "");
    guesses = !columns.equals(ReadOptions.NONE);
    requested = guesses && !columns.isEmpty() ? List.of(columns.split(",", -1)) : List.of();
  }

  void keep(String node, Map<String, String> attributes) {
    attributes.forEach(
        (name, value) -> {
          String key = keys.computeIfAbsent(name, this::keyIfWanted);
          if (!key.isEmpty()
              && (isRequested(key) || key.equals("features") || LabelLists.isList(value))) {
            values.computeIfAbsent(key, k -> new HashMap<>()).put(node, value);
          }
        });
  }

  private String keyIfWanted(String name) {
    String key = Words.key(name);
    return isRequested(key) || (guesses && USUAL.contains(key)) ? key : "";
  }

  private boolean isRequested(String key) {
    return requested.stream().anyMatch(name -> Words.key(name).equals(key));
  }

  /**
   * The features of these nodes, row after row; none if the graph has none.
   *
   * @throws InputException if only some of what was asked for is there, or it is no numbers
   */
  float[] rows(Collection<String> nodes, String place, Notes notes) {
    if (requested.stream().map(Words::key).anyMatch(values::containsKey)) {
      return rows(requested, nodes, place);
    }
    for (String usual : USUAL) {
      try {
        if (values.containsKey(usual)) {
          return rows(List.of(usual), nodes, place);
        }
      } catch (InputException notFeatures) {
        notes.add("the attribute '" + usual + "' is not read as features: " + notFeatures.reason());
      }
    }
    if (!requested.isEmpty()) {
      notes.add(
          "a graph has no attribute "
              + Words.quote(String.join(",", requested))
              + " to take features from");
    }
    return new float[0];
  }

  private float[] rows(List<String> columns, Collection<String> nodes, String place) {
    List<String> columnKeys = columns.stream().map(Words::key).toList();
    NumberRows rows = new NumberRows();
    for (String node : nodes) {
      List<String> row = new ArrayList<>();
      for (int column = 0; column < columns.size(); column++) {
        String value = values.getOrDefault(columnKeys.get(column), Map.of()).getOrDefault(node, "");
        if (value.isBlank()) {
          throw new InputException(
              place,
              "node %s lacks the feature %s"
                  .formatted(Words.quote(node), Words.quote(columns.get(column))));
        }
        BETWEEN_NUMBERS.splitAsStream(value).filter(word -> !word.isEmpty()).forEach(row::add);
      }
      rows.add(
          row, reason -> new InputException(place, "node " + Words.quote(node) + ": " + reason));
    }
    return rows.values();
  }
}
