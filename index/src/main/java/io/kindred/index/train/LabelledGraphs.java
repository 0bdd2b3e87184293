package io.kindred.index.train;

import io.kindred.embedders.property.Example;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.table.Table;
import io.kindred.storage.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins graphs with the labels to learn. */
record LabelledGraphs(TrainingGraphs graphs, Consumer<String> warnings) {

  /**
   * Takes the labels from each graph's own metadata.
   *
   * @param chosen whether the user has said which columns to learn
   */
  List<Example> fromMetadata(boolean chosen) {
    List<Example> examples = new ArrayList<>();
    Set<String> columns = new TreeSet<>();
    graphs.forEach(
        record -> {
          columns.addAll(record.metadata().asMap().keySet());
          examples.add(Example.ofGraph(graphs.use(record), record.metadata()));
        });
    if (!chosen && columns.size() > 1) {
      throw new KindredException(
          "say which columns to learn with --set targets=A,B; the graphs have "
              + String.join(", ", columns));
    }
    return examples;
  }

  /** Takes each graph's labels from the row with its id. */
  List<Example> ofGraphs(Table table, Path file) {
    List<Example> examples = new ArrayList<>();
    Set<String> unused = new LinkedHashSet<>(table.byId().keySet());
    List<String> unlabelled = new ArrayList<>();
    graphs.forEach(
        record -> {
          Metadata row = table.byId().get(record.id());
          unused.remove(record.id());
          if (row == null) {
            unlabelled.add(record.id());
          } else {
            examples.add(Example.ofGraph(graphs.use(record), row));
          }
        });
    if (examples.isEmpty() && !unlabelled.isEmpty()) {
      throw new InputException(
          file.toString(), "no row names a graph; they have ids such as " + unlabelled.get(0));
    }
    if (!unlabelled.isEmpty()) {
      warnings.accept(unlabelled.size() + " graphs have no row in " + file + ", and are left out");
    }
    warnOfUnused(unused, file);
    return examples;
  }

  /** Takes a node's labels from the row {@code GRAPH@NODE}, or for a sole graph {@code NODE}. */
  List<Example> ofNodes(Table table, Path file) {
    List<GraphRecord> records = new ArrayList<>();
    graphs.forEach(records::add);
    List<Example> examples = new ArrayList<>();
    Set<String> unused = new LinkedHashSet<>(table.byId().keySet());
    for (GraphRecord record : records) {
      IntStream.Builder nodes = IntStream.builder();
      List<Metadata> rows = new ArrayList<>();
      for (int node = 0; node < record.graph().nodeCount(); node++) {
        String id =
            ids(record, node, records.size() == 1)
                .filter(table.byId()::containsKey)
                .findFirst()
                .orElse("");
        Metadata row = table.byId().get(id);
        if (row != null) {
          unused.remove(id);
          nodes.add(node);
          rows.add(row);
        }
      }
      if (!rows.isEmpty()) {
        examples.add(Example.ofNodes(graphs.use(record), nodes.build().toArray(), rows));
      }
    }
    if (examples.isEmpty() && !records.isEmpty()) {
      throw new InputException(
          file.toString(),
          "no row names a node; the first is " + Training.nodeId(records.get(0).id(), 0));
    }
    warnOfUnused(unused, file);
    return examples;
  }

  /** What a table may call a node. A name of digits would be mistaken for another node's number. */
  private static Stream<String> ids(GraphRecord record, int node, boolean soleGraph) {
    List<String> names = record.graph().nodeNames();
    String name = names.isEmpty() || Words.isDigits(names.get(node)) ? "" : names.get(node);
    return Stream.of(String.valueOf(node), name)
        .filter(own -> !own.isEmpty())
        .flatMap(
            own ->
                soleGraph
                    ? Stream.of(record.id() + "@" + own, own)
                    : Stream.of(record.id() + "@" + own));
  }

  private void warnOfUnused(Set<String> ids, Path file) {
    if (!ids.isEmpty()) {
      warnings.accept(
          "%s: %,d rows name nothing in the input, such as '%s'"
              .formatted(file, ids.size(), ids.iterator().next()));
    }
  }
}
