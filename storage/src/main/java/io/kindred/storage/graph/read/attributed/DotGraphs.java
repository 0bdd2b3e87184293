package io.kindred.storage.graph.read.attributed;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Turns a drawing into one graph, or one for each cluster, without what only serves its layout. */
final class DotGraphs {
  /** The label that Graphviz gives every node that has none: the node's name. */
  private static final String OWN_NAME = "\\N";

  /** As GCC and LLVM write a branch's probability or weight. */
  private static final Pattern PROBABILITY = Pattern.compile("\\[?\\d++(?:\\.\\d++)?%]?");

  private static final Pattern LLVM_WEIGHT = Pattern.compile("W:\\d++");

  /** A cluster's nodes, or those of one function in it. */
  private record Part(String cluster, String function) {}

  private final DotDrawing drawing;
  private final Reading reading;
  private final boolean verbatim;
  private final CodeDialect dialect;
  private final List<DotDrawing.Edge> edges;
  private final Map<String, Part> partOfNode = new HashMap<>();
  private final Map<String, UnaryOperator<String>> anonymisers = new HashMap<>();

  DotGraphs(DotDrawing drawing, Reading reading) {
    this.drawing = drawing;
    this.reading = reading;
    this.verbatim = reading.options().verbatim();
    this.dialect = verbatim ? CodeDialect.NONE : CodeDialect.of(drawing);
    this.edges = drawing.edges.stream().filter(edge -> !isInvisible(edge.attributes)).toList();
    for (DotDrawing.Cluster cluster : drawing.clusters) {
      cluster
          .members()
          .forEach(
              node ->
                  partOfNode.putIfAbsent(node, new Part(cluster.name(), dialect.function(node))));
    }
  }

  private boolean isInvisible(Map<String, String> attributes) {
    return !verbatim && attributes.getOrDefault("style", "").contains("invis");
  }

  void emit(boolean byCluster) {
    List<String> nodes = visibleNodes();
    if (dialect == CodeDialect.NONE
        && (edges.size() < drawing.edges.size() || nodes.size() < drawing.nodes.size())) {
      reading.notes().add("invisible edges and nodes are left out; --verbatim keeps them");
    }
    if (byCluster && !partOfNode.isEmpty()) {
      emitClusters(nodes);
      return;
    }
    if (dialect == CodeDialect.GCC && Set.copyOf(partOfNode.values()).size() > 1) {
      reading.notes().add("the functions were read as one graph; --split clusters gives one each");
    } else if (byCluster && nodes.isEmpty()) {
      return;
    } else if (byCluster && dialect == CodeDialect.NONE) {
      reading.notes().add("a graph has no clusters to split it by, and was read whole");
    }
    AttributedGraph graph = start();
    graph.offerName(drawing.name);
    drawing.attributes.forEach(
        (name, value) -> graph.putMetadata(name, Values.typed(Words.clean(value))));
    nodes.forEach(node -> addNode(graph, node));
    edges.forEach(edge -> addEdge(graph, edge));
    graph.emit(reading);
  }

  /** An invisible node stays if a visible edge needs it, as an automaton's start does. */
  private List<String> visibleNodes() {
    Set<String> hidden = new HashSet<>();
    drawing.nodes.forEach(
        (node, attributes) -> {
          if (isInvisible(attributes)) {
            hidden.add(node);
          }
        });
    for (DotDrawing.Edge edge : edges) {
      hidden.remove(edge.source);
      hidden.remove(edge.target);
    }
    return drawing.nodes.keySet().stream().filter(node -> !hidden.contains(node)).toList();
  }

  private void emitClusters(List<String> nodes) {
    Map<Part, AttributedGraph> graphs = new LinkedHashMap<>();
    int lostNodes = 0;
    int lostEdges = 0;
    for (String node : nodes) {
      Part part = partOfNode.get(node);
      if (part == null) {
        lostNodes++;
      } else {
        addNode(graphs.computeIfAbsent(part, key -> start()), node);
      }
    }
    for (DotDrawing.Edge edge : edges) {
      Part part = partOfNode.get(edge.source);
      if (part == null || !part.equals(partOfNode.get(edge.target))) {
        lostEdges++;
      } else {
        addEdge(requireNonNull(graphs.get(part)), edge);
      }
    }
    if (lostNodes + lostEdges > 0) {
      reading
          .notes()
          .add(
              "left out, as no one cluster holds them: %d nodes and %d edges"
                  .formatted(lostNodes, lostEdges));
    }
    graphs.forEach(
        (part, graph) -> {
          graph.putMetadata("cluster", part.cluster);
          graph.emit(reading, reading.source().shortName() + ":" + part.cluster);
        });
  }

  private AttributedGraph start() {
    AttributedGraph graph = new AttributedGraph(drawing.place, reading.options());
    graph.setDirection(drawing.directed ? "directed" : "undirected", drawing.place);
    return graph;
  }

  private void addNode(AttributedGraph graph, String node) {
    Map<String, String> drawn = requireNonNull(drawing.nodes.get(node));
    Map<String, String> attributes = own(drawn);
    String written = drawn.getOrDefault(LabelChoice.LABEL, OWN_NAME);
    if (written.equals(OWN_NAME)) {
      attributes.remove(LabelChoice.LABEL);
    } else if (!verbatim) {
      String cluster = partOfNode.getOrDefault(node, new Part("", "")).cluster;
      String text = dialect.label(written, label -> DotLabels.text(label, drawn, node));
      attributes.put(LabelChoice.LABEL, anonymiser(cluster).apply(text));
      dialect
          .name(() -> DotLabels.text(written, drawn, node))
          .ifPresent(name -> graph.nameNode(node, name));
    }
    graph.putNode(node, attributes);
  }

  private UnaryOperator<String> anonymiser(String cluster) {
    return anonymisers.computeIfAbsent(cluster, name -> dialect.anonymiser(drawing.name, name));
  }

  private void addEdge(AttributedGraph graph, DotDrawing.Edge edge) {
    Map<String, String> attributes = own(edge.attributes);
    String written = attributes.get(LabelChoice.LABEL);
    if (written != null && !verbatim) {
      String text = DotLabels.text(written, edge.attributes, "");
      boolean probability =
          PROBABILITY.matcher(text).matches()
              || (dialect == CodeDialect.LLVM && LLVM_WEIGHT.matcher(text).matches());
      attributes.compute(
          LabelChoice.LABEL, (key, label) -> probability ? null : anonymiser("").apply(text));
      if (probability && dialect == CodeDialect.NONE) {
        reading.notes().add("percentages on edges are not taken as labels; --verbatim takes them");
      }
    }
    if (attributes.containsKey("key")) {
      graph.setMultigraph(true);
    }
    graph.addEdge(
        new AttributedGraph.Ends(edge.source, edge.target, null), attributes, drawing.place);
  }

  /** A compiler's other attributes are colours and the like, and no choice for a label. */
  private Map<String, String> own(Map<String, String> drawn) {
    Map<String, String> attributes = new TreeMap<>(drawn);
    attributes.remove(DotDrawing.HTML);
    if (dialect != CodeDialect.NONE && reading.options().labelColumn() == null) {
      attributes.keySet().retainAll(Set.of(LabelChoice.LABEL));
    }
    return attributes;
  }
}
