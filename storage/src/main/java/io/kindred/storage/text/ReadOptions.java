package io.kindred.storage.text;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the user says about a file where a guess would be wrong. Null leaves the guess. */
public record ReadOptions(Map<ReadOption, String> values) {
  /** Guess everything. */
  public static final ReadOptions DEFAULT = new ReadOptions(Map.of());

  /** The value that switches off a split, or features, that would be guessed or inherited. */
  public static final String NONE = "none";

  /** The {@link #split} that gives a graph for each cluster of a DOT file. */
  public static final String CLUSTERS = "clusters";

  public ReadOptions {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
  }

  /** The options for whose {@link ReadOption#key keys} the function has a value. */
  public static ReadOptions of(Function<String, @Nullable String> byKey) {
    ReadOptions options = DEFAULT;
    for (ReadOption option : ReadOption.values()) {
      options = options.with(option, byKey.apply(option.key()));
    }
    return options;
  }

  /** The values by their options' {@link ReadOption#key keys}. */
  public Map<String, String> toMap() {
    Map<String, String> byKey = new LinkedHashMap<>();
    values.forEach((option, value) -> byKey.put(option.key(), value));
    return Collections.unmodifiableMap(byKey);
  }

  /**
   * With this value, or for null without any.
   *
   * @throws KindredException if the option takes no such value
   */
  public ReadOptions with(ReadOption option, @Nullable String value) {
    Map<ReadOption, String> changed = new HashMap<>(values);
    if (value == null) {
      changed.remove(option);
    } else {
      option.check(value);
      changed.put(option, value);
    }
    return new ReadOptions(changed);
  }

  /** With a flag that is set, or not given. */
  public ReadOptions with(ReadOption flag, boolean set) {
    return with(flag, set ? "true" : null);
  }

  /** These options, and the others' where these say nothing. */
  public ReadOptions orElse(ReadOptions others) {
    Map<ReadOption, String> both = new HashMap<>(others.values);
    both.putAll(values);
    return new ReadOptions(both);
  }

  /** Those that decide what graph a file stands for, which a collection keeps for its queries. */
  public ReadOptions lasting() {
    Map<ReadOption, String> kept = new HashMap<>(values);
    kept.keySet().removeIf(option -> !option.shapesGraphs);
    return new ReadOptions(kept);
  }

  /** The direction of graphs whose file states none. */
  public boolean directed() {
    return Boolean.parseBoolean(values.get(ReadOption.DIRECTED));
  }

  /** Whether markup, lists and layout are taken as written, as release 0.1.0 took them. */
  public boolean verbatim() {
    return Boolean.parseBoolean(values.get(ReadOption.VERBATIM));
  }

  public @Nullable String format() {
    return values.get(ReadOption.FORMAT);
  }

  public @Nullable String idColumn() {
    return values.get(ReadOption.ID_COLUMN);
  }

  public @Nullable String structureColumn() {
    return values.get(ReadOption.STRUCTURE_COLUMN);
  }

  /** The encoding of text that has no byte-order mark. */
  public @Nullable String charset() {
    return values.get(ReadOption.CHARSET);
  }

  /** The columns or attributes that hold labels, with commas between them. */
  public @Nullable String labelColumn() {
    return values.get(ReadOption.LABEL_COLUMN);
  }

  /** Likewise those that hold the nodes' numeric features. */
  public @Nullable String featureColumn() {
    return values.get(ReadOption.FEATURE_COLUMN);
  }

  /** What divides a file into graphs: {@code clusters}, or a column. */
  public @Nullable String split() {
    return values.get(ReadOption.SPLIT);
  }

  public ReadOptions withFormat(@Nullable String name) {
    return with(ReadOption.FORMAT, name);
  }

  public ReadOptions withDirected(boolean value) {
    return with(ReadOption.DIRECTED, value);
  }

  public ReadOptions withIdColumn(@Nullable String name) {
    return with(ReadOption.ID_COLUMN, name);
  }

  public ReadOptions withStructureColumn(@Nullable String name) {
    return with(ReadOption.STRUCTURE_COLUMN, name);
  }

  public ReadOptions withLabelColumn(@Nullable String name) {
    return with(ReadOption.LABEL_COLUMN, name);
  }

  public ReadOptions withCharset(@Nullable String name) {
    return with(ReadOption.CHARSET, name);
  }

  /** The text by which a saved run knows its options. Release 0.1.0's runs depend on its start. */
  public String signature() {
    ReadOptions later =
        withFormat(null)
            .withDirected(false)
            .withIdColumn(null)
            .withStructureColumn(null)
            .withLabelColumn(null)
            .withCharset(null);
    return "ReadOptions[format=%s, directed=%s, idColumn=%s, structureColumn=%s, labelColumn=%s, charset=%s]%s"
        .formatted(
            format(),
            directed(),
            idColumn(),
            structureColumn(),
            labelColumn(),
            charset(),
            later.values.isEmpty() ? "" : later);
  }

  /** As the command line has them. */
  @Override
  public String toString() {
    StringJoiner flags = new StringJoiner(" ").setEmptyValue("no options");
    values.forEach((option, value) -> flags.add(option.asFlag(value)));
    return flags.toString();
  }
}
