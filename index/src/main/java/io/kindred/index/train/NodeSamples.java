package io.kindred.index.train;

import io.kindred.embedders.property.Example;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads many samples of values on the nodes of one graph, from a table with ids {@code
 * SAMPLE@NODE}.
 */
public final class NodeSamples {
  private static final Pattern ID = Pattern.compile("(.*)@(0|[1-9][0-9]{0,8})");

  private final Path file;
  private final Table table;

  /** Reads the table. Only the options' charset applies, as the others speak of the graph. */
  public NodeSamples(Path file, ReadOptions options) {
    this.file = file;
    this.table = Tables.read(Source.of(file), ReadOptions.DEFAULT.withCharset(options.charset()));
  }

  /**
   * One example for each sample that has a target. Every other column that holds numbers is an
   * input, and needs one for each node.
   *
   * @param warnings takes what was guessed or left out
   * @throws InputException if the table does not fit the graph
   */
  public List<Example> examples(Graph graph, List<String> targets, Consumer<String> warnings) {
    table.notes().forEach(note -> warnings.accept(file + ": " + note));
    Map<String, String> targetOfColumn = new LinkedHashMap<>();
    targets.forEach(target -> targetOfColumn.put(column(target), target));
    List<String> inputs = new ArrayList<>();
    for (String column : table.columns()) {
      if (targetOfColumn.containsKey(column)) {
        continue;
      }
      if (table.byId().values().stream()
          .anyMatch(row -> row.asMap().get(column) instanceof Number)) {
        inputs.add(column);
      } else {
        warnings.accept(file + ": the column '" + column + "' has no numbers, and is left out");
      }
    }
    if (inputs.isEmpty()) {
      throw fault("no column of numbers is left to predict the targets from");
    }
    List<Example> examples = new ArrayList<>();
    for (String sample : samples(graph)) {
      List<Metadata> rows =
          IntStream.range(0, graph.nodeCount())
              .mapToObj(node -> labels(Training.nodeId(sample, node), targetOfColumn))
              .toList();
      int[] nodes =
          IntStream.range(0, rows.size())
              .filter(node -> !rows.get(node).asMap().isEmpty())
              .toArray();
      if (nodes.length > 0) {
        examples.add(
            Example.ofNodes(graph, nodes, Arrays.stream(nodes).mapToObj(rows::get).toList())
                .withAttributes(numbers(sample, graph.nodeCount(), inputs)));
      }
    }
    if (examples.isEmpty()) {
      throw fault("no row has a value in " + String.join(" or ", targets));
    }
    return examples;
  }

  /** The column of this name, or else of this name in another case. */
  private String column(String target) {
    return Stream.concat(
            table.columns().stream().filter(target::equals),
            table.columns().stream().filter(target::equalsIgnoreCase))
        .findFirst()
        .orElseThrow(
            () ->
                fault(
                    "name the columns to predict with --set targets=A,B; it has "
                        + String.join(", ", table.columns())));
  }

  private Set<String> samples(Graph graph) {
    Set<String> samples = new LinkedHashSet<>();
    for (String id : table.byId().keySet()) {
      Matcher parts = ID.matcher(id);
      if (!parts.matches() || Integer.parseInt(parts.group(2)) >= graph.nodeCount()) {
        throw fault(
            "the id %s is not SAMPLE@NODE with a node from 0 to %d"
                .formatted(Words.quote(id), graph.nodeCount() - 1));
      }
      samples.add(parts.group(1));
    }
    return samples;
  }

  private Metadata labels(String id, Map<String, String> targetOfColumn) {
    Map<String, Object> row = table.byId().getOrDefault(id, Metadata.EMPTY).asMap();
    Map<String, Object> labels = new LinkedHashMap<>();
    targetOfColumn.forEach(
        (column, target) -> {
          Object value = row.get(column);
          if (value != null) {
            labels.put(target, value);
          }
        });
    return Metadata.of(labels);
  }

  /** A sample's inputs, node after node. */
  private float[] numbers(String sample, int nodes, List<String> inputs) {
    float[] values = new float[nodes * inputs.size()];
    for (int i = 0; i < values.length; i++) {
      String id = Training.nodeId(sample, i / inputs.size());
      String column = inputs.get(i % inputs.size());
      Object cell = table.byId().getOrDefault(id, Metadata.EMPTY).asMap().get(column);
      if (!(cell instanceof Number value) || !Float.isFinite(value.floatValue())) {
        throw fault("%s needs a row with a number in '%s'".formatted(Words.quote(id), column));
      }
      values[i] = value.floatValue();
    }
    return values;
  }

  private InputException fault(String cause) {
    return new InputException(file.toString(), cause);
  }
}
