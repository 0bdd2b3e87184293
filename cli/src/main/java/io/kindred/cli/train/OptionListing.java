package io.kindred.cli.train;

import io.kindred.cli.common.TextTable;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.zoo.Zoo;
import io.kindred.index.json.JsonText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Explains what {@code --set} takes.
 *
 * @param defaults under a heading each: one for each task of a graph network, else only one
 */
record OptionListing(List<EncoderOption<?>> options, Map<String, Options> defaults) {
  private static final String ONLY = "default";

  static OptionListing of(EncoderType type) {
    if (type instanceof GraphNetworkType network) {
      Map<String, Options> byTask = new LinkedHashMap<>();
      byTask.put("contains", network.defaults(Purpose.CONTAINMENT));
      byTask.put("edit, relevance", network.defaults(Purpose.SIMILARITY));
      byTask.put("predict", network.defaults(Purpose.PREDICTION));
      return new OptionListing(type.settings(), byTask);
    }
    if (type.settings().isEmpty()) {
      // Another jar's encoder may only name its options.
      return of(
          type.name(),
          type.optionNames().stream()
              .<EncoderOption<?>>map(name -> EncoderOption.text(name, "", ""))
              .toList());
    }
    return of(type.name(), type.settings());
  }

  static OptionListing of(Zoo zoo) {
    return of(zoo.name(), zoo.options());
  }

  private static OptionListing of(String owner, List<EncoderOption<?>> options) {
    return new OptionListing(
        options, Map.of(ONLY, Options.of(owner, options, TrainingSettings.seeded(0))));
  }

  TextTable table() {
    List<String> header = new ArrayList<>(List.of("--set", "range", "meaning"));
    header.addAll(1, defaults.keySet());
    TextTable table = new TextTable(header.toArray(String[]::new));
    for (EncoderOption<?> option : options) {
      Map<String, Object> values = defaultsOf(option);
      List<Object> cells = new ArrayList<>(List.of(option.name(), option.range(), option.help()));
      cells.addAll(
          1, defaults.keySet().stream().map(task -> spelt(values.getOrDefault(task, ""))).toList());
      table.add(cells.toArray());
    }
    return table;
  }

  /** For a graph network, {@code default} is that of the first task which has the option. */
  List<Object> toJson() {
    List<Object> settings = new ArrayList<>();
    for (EncoderOption<?> option : options) {
      Map<String, Object> values = defaultsOf(option);
      Map<String, @Nullable Object> setting =
          JsonText.object(
              "name", option.name(),
              "default", values.values().iterator().next(),
              "range", option.range(),
              "meaning", option.help());
      if (!values.containsKey(ONLY)) {
        Map<String, Object> byTask = new LinkedHashMap<>();
        values.forEach(
            (tasks, value) -> List.of(tasks.split(", ")).forEach(task -> byTask.put(task, value)));
        setting.put("defaults", byTask);
      }
      settings.add(setting);
    }
    return settings;
  }

  /** A number, a truth value or a text under each heading that has the option. */
  private Map<String, Object> defaultsOf(EncoderOption<?> option) {
    Map<String, Object> values = new LinkedHashMap<>();
    defaults.forEach(
        (heading, all) -> {
          if (all.declared().stream().anyMatch(each -> each.name().equals(option.name()))) {
            Object value = all.get(option);
            values.put(heading, value instanceof Enum ? all.spelt(option) : value);
          }
        });
    return values;
  }

  private static String spelt(Object value) {
    return value instanceof Double real
        ? BigDecimal.valueOf(real).stripTrailingZeros().toPlainString()
        : value.toString();
  }
}
