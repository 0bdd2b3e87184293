package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Multigraphs;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
  private final FeatureChoice features;

  /** By id, the nodes that go by another name. */
  private final Map<String, String> names = new HashMap<>();

  /** In a multigraph, the ends and key of each edge that has one. */
  private final Set<List<String>> keyedEdges = new HashSet<>();

  private final Map<String, Map<Integer, String>> nodes = new LinkedHashMap<>();
  private final List<Edge> edges = new ArrayList<>();
  private final Map<String, Object> metadata = new LinkedHashMap<>();
  private boolean directed;
  private boolean multigraph;
  private String name = "";
  private @Nullable InputException fault;

  AttributedGraph(String place, ReadOptions options) {
    this.place = place;
    this.options = options;
    this.directed = options.directed();
    this.nodeLabel = LabelChoice.forNodes(options);
    this.edgeLabel = LabelChoice.forEdges(options);
    this.features = new FeatureChoice(options);
  }

  /** Sets the direction of edges that state none, if the file has a word for it. */
  void setDirection(@Nullable String word, String where) {
    directed = Objects.requireNonNullElse(direction(word, where), directed);
  }

  /** Says that the file calls the graph a multigraph, so that parallel edges count. */
  void setMultigraph(boolean stated) {
    multigraph = stated && !options.verbatim();
  }

  /**
   * Whether an edge with these ends and this key, which a multigraph may list both ways, is new.
   */
  boolean claimKey(String source, String target, String key) {
    boolean swap = !directed && source.compareTo(target) > 0;
    return !multigraph
        || keyedEdges.add(List.of(swap ? target : source, swap ? source : target, key));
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
    features.keep(id, attributes);
  }

  /** Gives a node a name that says more than its id. */
  void nameNode(String id, String nodeName) {
    names.put(id, nodeName);
  }

  /** For formats in which a file without any line of data is a failed export, not a graph. */
  void emitUnlessEmpty(Reading reading) {
    if (!nodes.isEmpty() || fault != null || options.verbatim()) {
      emit(reading);
    }
  }

  /** Adds a node unless it is there. */
  void declareNode(String id) {
    if (!hasNode(id)) {
      putNode(id, Map.of());
    }
  }

  boolean hasNode(String id) {
    return nodes.containsKey(id);
  }

  /** The ends of an edge as written, and its own direction if it states one. */
  record Ends(@Nullable String source, @Nullable String target, @Nullable Boolean directed) {}

  /** Adds an edge in the graph's direction, and whichever of its nodes is new. */
  void connect(String source, String target, Map<String, String> attributes) {
    declareNode(source);
    declareNode(target);
    addEdge(new Ends(source, target, null), attributes, place);
  }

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

  /**
   * For GML as NetworkX writes it, with ids from 0 and each node's name as its label. Distinct
   * labels there are names, and stay labels only if no other attribute can be.
   */
  void takeDistinctLabelsAsNames() {
    int rank = nodeLabel.rank(LabelChoice.LABEL);
    Set<String> seen = new HashSet<>(Set.of(""));
    for (Map.Entry<String, Map<Integer, String>> node : nodes.entrySet()) {
      if (!node.getKey().equals(Integer.toString(seen.size() - 1))
          || !seen.add(node.getValue().getOrDefault(rank, ""))) {
        return;
      }
    }
    nodes.forEach((id, labels) -> names.put(id, labels.getOrDefault(rank, "")));
    if (!options.verbatim() && !nodeLabel.isRequested(rank) && nodeLabel.hasRival(rank)) {
      nodeLabel.exclude(rank);
    }
  }

  /** Hands the graph over, as a record or as a fault. */
  void emit(Reading reading) {
    emit(reading, reading.id(name));
  }

  /** The same under an id of the caller's choice. */
  void emit(Reading reading, String id) {
    reading.emitParsed(() -> toRecord(id, reading.notes()));
  }

  private GraphRecord toRecord(String id, Notes notes) {
    Graph graph = finish(toBuilder(notes).build(), notes);
    GraphRecord record =
        new GraphRecord(id, place, graph, Metadata.of(metadata), nodes.size(), edges.size());
    // The reader holds on to this while the record is indexed.
    nodes.clear();
    edges.clear();
    return record;
  }

  /** Gives what was built from {@link #toBuilder} its features. */
  Graph finish(Graph built, Notes notes) {
    if (built.edgeCount() < edges.size()) {
      notes.add(Reading.MERGED_EDGES);
    }
    float[] rows = features.rows(nodes.keySet(), place, notes);
    // The nodes that stand for hyperedges come last, and get zeros.
    int width = rows.length / Math.max(1, nodes.size());
    return NodeFeatures.attach(built, Arrays.copyOf(rows, width * built.nodeCount()));
  }

  /** The labelled nodes, in the order given, and the edges. */
  Graph.Builder toBuilder(Notes notes) {
    if (fault != null) {
      throw fault;
    }
    nodeLabel.missing().stream()
        .filter(edgeLabel.missing()::contains)
        .forEach(
            key -> notes.add("a graph has no attribute " + Words.quote(key) + " to label it by"));
    boolean anyDirected = edges.isEmpty() ? directed : edges.stream().anyMatch(this::isDirected);
    Graph.Builder graph = anyDirected ? Graph.directed() : Graph.undirected();
    if (multigraph) {
      Multigraphs.keepParallelEdges(graph);
    }
    Map<String, Integer> numbers = new HashMap<>();
    int[] nodeRanks = nodeLabel.choose(notes);
    nodes.forEach(
        (id, labels) ->
            numbers.put(
                id,
                graph.addNode(
                    LabelChoice.label(labels, nodeRanks, place), names.getOrDefault(id, id))));
    int[] edgeRanks = edgeLabel.choose(notes);
    for (Edge edge : edges) {
      int from = number(numbers, edge.source);
      int to = number(numbers, edge.target);
      String label = LabelChoice.label(edge.labels, edgeRanks, place);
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
