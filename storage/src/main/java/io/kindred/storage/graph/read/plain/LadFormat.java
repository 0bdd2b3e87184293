package io.kindred.storage.graph.read.plain;

import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The files of LAD and the Glasgow Subgraph Solver: the number of nodes, then for each node its
 * degree and its neighbours from 0. A node's label may come first, and an edge's after its node.
 */
public final class LadFormat implements GraphFormat {
  private enum Layout {
    PLAIN(0, 1),
    NODE_LABELS(1, 1),
    ALL_LABELS(1, 2);

    final int degreeAt;
    final int wordsPerEdge;

    Layout(int degreeAt, int wordsPerEdge) {
      this.degreeAt = degreeAt;
      this.wordsPerEdge = wordsPerEdge;
    }

    boolean fits(List<String> words) {
      return words.size() > degreeAt
          && words.get(degreeAt).matches("\\d{1,8}")
          && words.size() == degreeAt + 1 + wordsPerEdge * Integer.parseInt(words.get(degreeAt));
    }

    static Optional<Layout> of(List<String> lines) {
      List<List<String>> rows = lines.stream().skip(1).map(LadFormat::words).toList();
      return Stream.of(values()).filter(layout -> rows.stream().allMatch(layout::fits)).findFirst();
    }
  }

  @Override
  public String name() {
    return "lad";
  }

  @Override
  public List<String> extensions() {
    return List.of("lad");
  }

  @Override
  public boolean recognizes(Sample sample) {
    if (!sample.firstLine().matches("\\d{1,9}")) {
      return false;
    } else if (sample.hasExtension("lad")) {
      return true;
    }
    List<String> lines = sample.wholeLines();
    int nodes = Integer.parseInt(sample.firstLine());
    return (sample.isWhole() ? lines.size() == nodes + 1 : lines.size() <= nodes)
        && lines.stream().anyMatch(line -> words(line).size() > 1)
        && Layout.of(lines).isPresent();
  }

  private static List<String> words(String line) {
    return Words.split(line, Integer.MAX_VALUE);
  }

  @Override
  public void read(Reading reading) {
    Layout layout =
        Layout.of(Sample.of(reading.source(), reading.options()).wholeLines()).orElse(Layout.PLAIN);
    try (Text text = reading.openText()) {
      int nodes =
          text.number(Objects.requireNonNullElse(text.readContentLine(), ""), 0, Integer.MAX_VALUE);
      String place = text.place();
      Limits.checkGraphSize(nodes, place);
      Graph.Builder graph = reading.newGraph();
      // An edge may name a node whose label is still to come.
      IntStream.Builder ends = IntStream.builder();
      List<String> edgeLabels = new ArrayList<>();
      for (int node = 0; node < nodes; node++) {
        List<String> words = row(text, layout, node);
        graph.addNode(layout == Layout.PLAIN ? "" : words.get(0));
        for (int at = layout.degreeAt + 1; at < words.size(); at += layout.wordsPerEdge) {
          ends.add(node).add(text.number(words.get(at), 0, nodes - 1));
          edgeLabels.add(layout == Layout.ALL_LABELS ? words.get(at + 1) : "");
        }
        Limits.checkGraphSize((long) nodes + edgeLabels.size(), place);
      }
      if (text.readContentLine() != null) {
        throw text.error("the file has lines for more than its " + nodes + " nodes");
      }
      int[] pairs = ends.build().toArray();
      for (int edge = 0; edge < edgeLabels.size(); edge++) {
        graph.addEdge(pairs[2 * edge], pairs[2 * edge + 1], edgeLabels.get(edge));
      }
      Graph built = graph.build();
      if (built.edgeCount() > 0
          && built.edgeCount() == edgeLabels.size()
          && !reading.options().values().containsKey(ReadOption.DIRECTED)) {
        reading
            .notes()
            .add("each edge is listed at one end only, and was read as undirected; see --directed");
      }
      // The format spells an undirected edge at both its ends, so entries are not what it counts.
      GraphRecord record =
          new GraphRecord(reading.id(""), place, built, Metadata.EMPTY, nodes, built.edgeCount());
      reading.emit(() -> record);
    }
  }

  private static List<String> row(Text text, Layout layout, int node) {
    String line = text.readContentLine();
    if (line == null) {
      throw text.error("the file ends before the line of node " + node);
    }
    List<String> words = words(line);
    if (!layout.fits(words)) {
      throw text.error(
          "expected a node's degree and so many neighbours, but found " + Words.quote(line));
    }
    return words;
  }
}
