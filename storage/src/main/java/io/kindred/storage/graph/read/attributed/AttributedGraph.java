package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A graph as its file describes it, with named nodes and attributes. A fault is kept until {@link
 * #toRecord}, so that the reader gets to the end of this graph and on to the next.
 */
final class AttributedGraph {
  private static final Pattern PLACEHOLDER_NAME =
      Pattern.compile("(?i)g|graph|digraph|test|untitled|unnamed|%\\d+");

  private record Edge(
      String source, String target, Map<Integer, String> labels, @Nullable Boolean directed) {}

  private final String place;
  private final ReadOptions options;
  private final LabelChoice nodeLabel;
  private final LabelChoice edgeLabel;
  private final Map<String, Map<Integer, String>> nodes = new LinkedHashMap<>();
  private final List<Edge> edges = new ArrayList<>();
  private final Map<String, Object> metadata = new LinkedHashMap<>();
  private boolean directed;
  private String name = "";
  private @Nullable InputException fault;

  AttributedGraph(String place, ReadOptions options) {
    this.place = place;
    this.options = options;
    this.directed = options.directed();
    this.nodeLabel = LabelChoice.forNodes(options);
    this.edgeLabel = LabelChoice.forEdges(options);
  }

  /** Sets the direction of edges that state none, if the file has a word for it. */
  void setDirection(@Nullable String word, String where) {
    directed = Objects.requireNonNullElse(direction(word, where), directed);
  }

  /** What a word of the file says about direction; null if there is no word. */
  @Nullable Boolean direction(@Nullable String word, String where) {
    return switch (word == null ? "" : word.toLowerCase(Locale.ROOT)) {
      case "" -> null;
      case "directed", "true", "1" -> true;
      case "undirected", "mutual", "false", "0" -> false;
      default -> {
        fail(where, Words.quote(String.valueOf(word)) + " means neither directed nor undirected");
        yield null;
      }
    };
  }

  /** Names the graph, unless the name is one that tools give to every graph. */
  void offerName(@Nullable String offered) {
    String cleaned = offered == null ? "" : Words.clean(offered);
    if (!cleaned.isEmpty() && !PLACEHOLDER_NAME.matcher(cleaned).matches()) {
      name = cleaned;
    }
  }

  /** Keeps an attribute of the whole graph as metadata; one called name also names it. */
  void putMetadata(String key, Object value) {
    if (key.equalsIgnoreCase("name")) {
      offerName(value.toString());
    }
    if (!value.equals("")) {
      metadata.put(key, value);
    }
  }

  /** Marks the graph as bad. The first fault is the one reported. */
  void fail(String where, String reason) {
    if (fault == null) {
      fault = new InputException(where, reason);
    }
  }

  /** Adds a node that must be new. */
  void addNode(@Nullable String id, Map<String, String> attributes, String where) {
    if (id == null) {
      fail(where, "a node has no id");
    } else if (hasNode(id)) {
      fail(where, "node " + Words.quote(id) + " is declared twice");
    } else {
      putNode(id, attributes);
    }
  }

  /** Adds a node, or more attributes to one. */
  void putNode(String id, Map<String, String> attributes) {
    Limits.checkGraphSize(nodes.size() + edges.size() + 1L, place);
    Map<Integer, String> labels = new HashMap<>(nodes.getOrDefault(id, Map.of()));
    labels.putAll(nodeLabel.keep(Map.of(LabelChoice.ID, id)));
    labels.putAll(nodeLabel.keep(attributes));
    nodes.put(id, Map.copyOf(labels));
  }

  boolean hasNode(String id) {
    return nodes.containsKey(id);
  }

  /** The ends of an edge as written, and its own direction if it states one. */
  record Ends(@Nullable String source, @Nullable String target, @Nullable Boolean directed) {}

  /** Adds an edge, whose nodes may be declared later. */
  void addEdge(Ends ends, Map<String, String> attributes, String where) {
    Limits.checkGraphSize(nodes.size() + edges.size() + 1L, place);
    if (ends.source() == null || ends.target() == null) {
      fail(where, "an edge lacks its source or its target");
    } else {
      edges.add(
          new Edge(ends.source(), ends.target(), edgeLabel.keep(attributes), ends.directed()));
    }
  }

  /** For formats whose writers fill in a missing label with the node's id. */
  void ignoreLabelsThatRepeatIds() {
    int rank = nodeLabel.rank(LabelChoice.LABEL);
    if (!nodeLabel.isRequested(rank)
        && nodes.entrySet().stream().allMatch(n -> n.getKey().equals(n.getValue().get(rank)))) {
      nodeLabel.exclude(rank);
    }
  }

  /** Hands the graph over, as a record or as a fault. */
  void emit(Reading reading) {
    String id = reading.id(name);
    reading.emitParsed(() -> toRecord(id, reading.notes()));
  }

  private GraphRecord toRecord(String id, Notes notes) {
    Graph graph = toBuilder(notes).build();
    return new GraphRecord(id, place, graph, Metadata.of(metadata), nodes.size(), edges.size());
  }

  /** The labelled nodes, in the order given, and the edges. */
  Graph.Builder toBuilder(Notes notes) {
    if (fault != null) {
      throw fault;
    }
    if (options.labelColumn() != null
        && !nodeLabel.foundRequested()
        && !edgeLabel.foundRequested()) {
      notes.add(
          "a graph has no attribute " + Words.quote(options.labelColumn()) + " to label it by");
    }
    boolean anyDirected = edges.isEmpty() ? directed : edges.stream().anyMatch(this::isDirected);
    Graph.Builder graph = anyDirected ? Graph.directed() : Graph.undirected();
    Map<String, Integer> numbers = new HashMap<>();
    int nodeRank = nodeLabel.choose(notes);
    nodes.forEach(
        (id, labels) -> numbers.put(id, graph.addNode(labels.getOrDefault(nodeRank, ""))));
    int edgeRank = edgeLabel.choose(notes);
    for (Edge edge : edges) {
      int from = number(numbers, edge.source);
      int to = number(numbers, edge.target);
      String label = edge.labels.getOrDefault(edgeRank, "");
      graph.addEdge(from, to, label);
      if (anyDirected && !isDirected(edge)) {
        notes.add("undirected edges among directed ones were read as going both ways");
        graph.addEdge(to, from, label);
      }
    }
    return graph;
  }

  private boolean isDirected(Edge edge) {
    return edge.directed == null ? directed : edge.directed;
  }

  private int number(Map<String, Integer> numbers, String id) {
    Integer number = numbers.get(id);
    if (number == null) {
      throw new InputException(
          place, "an edge names node " + Words.quote(id) + ", which is not declared");
    }
    return number;
  }
}
