package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The edges of one graph in an edge list or a table of edges, as far as they are read. */
final class EdgeListing {
  static final int MOST_UNNAMED_COLUMNS = 4;

  private static final Pattern WHOLE_AS_REAL =
      Pattern.compile("\\d++\\.0++|\\d(?:\\.\\d++)?[eE]\\+\\d\\d");
  private static final Set<String> MISSING =
      Set.of("NaN", "nan", "NA", "n/a", "N/A", "#N/A", "#DIV/0!", "#REF!", "null", "NULL", "inf");

  private final AttributedGraph graph;
  private final boolean verbatim;
  private final EdgeColumns columns;
  private final Notes notes;
  private final boolean ofTriples;
  private boolean statesDirection;
  private List<String> first = List.of();
  private int edges;
  private int lines;

  EdgeListing(String place, EdgeColumns columns, boolean ofTriples, Reading reading) {
    this.graph = new AttributedGraph(place, reading.options());
    this.columns = columns;
    this.verbatim = reading.options().verbatim();
    this.ofTriples = ofTriples;
    this.notes = reading.notes();
    statesDirection = ofTriples || reading.options().values().containsKey(ReadOption.DIRECTED);
    if (ofTriples && !reading.options().values().containsKey(ReadOption.DIRECTED)) {
      graph.setDirection("directed", place);
    }
  }

  void add(String line, List<String> cells, String place) {
    lines++;
    String source = node(columns.source(cells), place);
    String target = node(columns.target(cells), place);
    if (hasOpenQuote(line)) {
      graph.fail(place, "a quote is not closed on its line");
      return;
    }
    if (ofTriples && !columns.hasHeader() && cells.size() != 3) {
      graph.fail(
          place, "expected a subject, a relation and an object, but found " + Words.quote(line));
      return;
    }
    if (source.isEmpty() || (!columns.hasHeader() && cells.size() > MOST_UNNAMED_COLUMNS)) {
      graph.fail(place, "expected the two nodes of an edge, but found " + Words.quote(line));
      return;
    }
    graph.declareNode(source);
    if (target.isEmpty()) {
      notes.add("a line with one name was read as a node without edges, first at " + place);
      return;
    }
    graph.declareNode(target);
    Map<String, String> attributes = columns.attributes(line, cells);
    graph.addEdge(
        new AttributedGraph.Ends(source, target, takeDirection(attributes)), attributes, place);
    first = edges++ == 0 ? cells : first;
    if (!columns.hasHeader()
        && cells.size() != first.size()
        && cells.stream().allMatch(Words::isDigits)
        && first.stream().allMatch(Words::isDigits)) {
      notes.add(
          "the lines differ in length, and each gave one edge; for lists of neighbours use --format adjlist");
    }
  }

  static boolean hasOpenQuote(String line) {
    return line.chars().filter(c -> c == '"').count() % 2 == 1;
  }

  /** Pandas and NumPy write the node 3 as 3.0 or 3.0e+00. */
  static String name(String cell) {
    return cell.indexOf('.') < 0 && cell.indexOf('+') < 0
        ? cell
        : WHOLE_AS_REAL.matcher(cell).matches() ? Values.canonicalNumber(cell) : cell;
  }

  private String node(String cell, String place) {
    if (MISSING.contains(cell) && !graph.hasNode(cell)) {
      notes.add(Words.quote(cell) + " was read as a node's name, first at " + place);
    }
    return verbatim ? cell : name(cell);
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

  int lines() {
    return lines;
  }

  /** Notes what was odd about the lines, and returns the graph. */
  AttributedGraph finish() {
    if (!statesDirection) {
      notes.add("an edge list states no direction and was read as undirected; see --directed");
    }
    if (!columns.hasHeader() && edges > 3 && first.get(1).equals(String.valueOf(edges - 1))) {
      notes.add(
          "the first line was read as an edge; if it counts nodes and edges, put # before it");
    }
    return graph;
  }
}
