package io.kindred.index.write;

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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads many samples of values on the nodes of one graph, from a table with ids {@code
 * SAMPLE@NODE}.
 */
public final class NodeSamples {
  private static final Pattern ID = Pattern.compile("(.*)@([0-9]{1,9})");

  private NodeSamples() {}

  /**
   * One example for each sample that has a target. Every other column is an input, and needs a
   * number for each node.
   *
   * @throws InputException if the table does not fit the graph
   */
  public static List<Example> read(Path file, Graph graph, List<String> targets) {
    Table table = Tables.read(Source.of(file), ReadOptions.DEFAULT);
    List<String> inputs =
        table.columns().stream().filter(column -> !targets.contains(column)).toList();
    if (!table.columns().containsAll(targets) || inputs.isEmpty()) {
      throw new InputException(
          file.toString(),
          "name the columns to predict with --set targets=A,B, and leave some as inputs; it has "
              + String.join(", ", table.columns()));
    }
    Set<String> samples = new LinkedHashSet<>();
    for (String id : table.byId().keySet()) {
      Matcher parts = ID.matcher(id);
      if (!parts.matches() || Integer.parseInt(parts.group(2)) >= graph.nodeCount()) {
        throw new InputException(
            file.toString(),
            "the id %s is not SAMPLE@NODE with a node from 0 to %d"
                .formatted(Words.quote(id), graph.nodeCount() - 1));
      }
      samples.add(parts.group(1));
    }
    List<Example> examples = new ArrayList<>();
    for (String sample : samples) {
      List<Metadata> rows = new ArrayList<>();
      float[] values = new float[graph.nodeCount() * inputs.size()];
      for (int node = 0; node < graph.nodeCount(); node++) {
        String id = Training.nodeId(sample, node);
        rows.add(table.byId().getOrDefault(id, Metadata.EMPTY));
        for (int input = 0; input < inputs.size(); input++) {
          if (!(rows.get(node).asMap().get(inputs.get(input)) instanceof Number value)) {
            throw new InputException(
                file.toString(),
                "%s needs a row with a number in '%s'"
                    .formatted(Words.quote(id), inputs.get(input)));
          }
          values[node * inputs.size() + input] = value.floatValue();
        }
      }
      int[] nodes =
          IntStream.range(0, rows.size())
              .filter(node -> targets.stream().anyMatch(rows.get(node).asMap()::containsKey))
              .toArray();
      if (nodes.length > 0) {
        examples.add(
            Example.ofNodes(graph, nodes, Arrays.stream(nodes).mapToObj(rows::get).toList())
                .withAttributes(values));
      }
    }
    return examples;
  }
}
