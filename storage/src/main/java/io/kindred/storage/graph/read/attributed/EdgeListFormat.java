package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One graph, one edge a line. Nodes are numbered as they appear; a lone name is a lone node. */
public final class EdgeListFormat implements GraphFormat {
  private static final int MOST_UNNAMED_COLUMNS = 4;

  @Override
  public String name() {
    return "edgelist";
  }

  @Override
  public List<String> extensions() {
    return List.of("edgelist", "edges", "el", "cites", "ncol");
  }

  @Override
  public boolean recognizes(Sample sample) {
    List<String> lines = sample.lines();
    EdgeColumns columns = EdgeColumns.of(lines);
    if (columns.hasHeader()) {
      return true;
    }
    // Matrix Market's first line is its size, and a tokenizer's merges are pairs of words.
    if (sample.text().startsWith("%%") || sample.text().startsWith("#version")) {
      return false;
    }
    Set<String> sources = new HashSet<>();
    Set<String> targets = new HashSet<>();
    Set<Integer> widths = new HashSet<>();
    int numbered = 0;
    for (String line : lines) {
      List<String> cells = columns.cells(line);
      if (cells.size() > 1) {
        widths.add(cells.size());
        sources.add(cells.get(0));
        targets.add(cells.get(1));
        numbered += Words.isDigits(cells.get(0)) && Words.isDigits(cells.get(1)) ? 1 : 0;
      }
    }
    if (widths.isEmpty() || Collections.max(widths) > MOST_UNNAMED_COLUMNS) {
      return false;
    }
    if (lines.size() > 2
        && widths.equals(Set.of(lines.size()))
        && lines.stream().allMatch(line -> line.matches("[01,;\\s]+"))) {
      // A small adjacency matrix.
      return false;
    }
    if (numbered > 0 && startsWithNumber(sample.firstLine())) {
      return 10 * numbered >= 8 * lines.size();
    }
    // Pairs of names are edges if the names recur on both sides.
    return numbered == 0
        && widths.size() == 1
        && !Collections.disjoint(sources, targets)
        && lines.stream()
            .noneMatch(line -> line.matches(".*(?:: |[=<{\\[]).*") && !line.endsWith("}"))
        && !sample.hasExtension("md", "py", "json", "yaml", "yml");
  }

  private static boolean startsWithNumber(String line) {
    return line.matches("\"?\\d.*");
  }

  @Override
  public void read(Reading reading) {
    Sample sample = Sample.of(reading.source(), reading.options());
    if (sample.text().startsWith("%%MatrixMarket")) {
      throw new InputException(
          reading.source().name(),
          "Matrix Market is not read; remove the lines before its entries");
    }
    EdgeColumns columns = EdgeColumns.of(sample.lines());
    try (Text text = reading.openText()) {
      for (int i = 0; i < columns.linesBefore(); i++) {
        text.readContentLine();
      }
      AttributedGraph graph = new AttributedGraph(text.place(1), reading.options());
      Listing listing = new Listing(graph, columns, reading.notes());
      for (String line; (line = text.readContentLine()) != null; ) {
        listing.add(line, text.place());
      }
      listing.finish(reading.options().directed());
      graph.emit(reading);
    }
  }

  /** The edges read so far, and what is odd about them. */
  private static final class Listing {
    private final AttributedGraph graph;
    private final EdgeColumns columns;
    private final Notes notes;
    private List<String> first = List.of();
    private int edges;
    private boolean statesDirection;

    Listing(AttributedGraph graph, EdgeColumns columns, Notes notes) {
      this.graph = graph;
      this.columns = columns;
      this.notes = notes;
    }

    void add(String line, String place) {
      List<String> cells = columns.cells(line);
      String source = columns.source(cells);
      String target = columns.target(cells);
      if (cells.isEmpty()) {
        return;
      }
      if (line.chars().filter(c -> c == '"').count() % 2 == 1) {
        graph.fail(place, "a quote is not closed on its line");
        return;
      }
      if (source.isEmpty() || (!columns.hasHeader() && cells.size() > MOST_UNNAMED_COLUMNS)) {
        graph.fail(place, "expected the two nodes of an edge, but found " + Words.quote(line));
        return;
      }
      declare(source);
      if (target.isEmpty()) {
        notes.add("a line with one name was read as a node without edges, first at " + place);
        return;
      }
      declare(target);
      Map<String, String> attributes = columns.attributes(line, cells);
      graph.addEdge(
          new AttributedGraph.Ends(source, target, takeDirection(attributes)), attributes, place);
      first = edges++ == 0 ? cells : first;
    }

    private void declare(String node) {
      if (!graph.hasNode(node)) {
        graph.putNode(node, Map.of());
      }
    }

    /** Gephi's tables state each edge's direction in a column called Type. */
    private @Nullable Boolean takeDirection(Map<String, String> attributes) {
      for (Map.Entry<String, String> attribute : attributes.entrySet()) {
        if (attribute.getKey().equalsIgnoreCase("type")
            && attribute.getValue().matches("(?i)(un)?directed")) {
          statesDirection = true;
          boolean directed = attribute.getValue().equalsIgnoreCase("directed");
          attributes.remove(attribute.getKey());
          return directed;
        }
      }
      return null;
    }

    void finish(boolean directed) {
      if (!directed && !statesDirection) {
        notes.add("an edge list states no direction and was read as undirected; see --directed");
      }
      if (!columns.hasHeader() && edges > 3 && first.get(1).equals(String.valueOf(edges - 1))) {
        notes.add(
            "the first line was read as an edge; if it counts nodes and edges, put # before it");
      }
    }
  }
}
