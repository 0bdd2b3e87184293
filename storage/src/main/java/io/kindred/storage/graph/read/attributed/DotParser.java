package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one DOT graph with the meaning that Graphviz gives it. Ports are left out. */
final class DotParser {
  private static final Pattern CLUSTER = Pattern.compile("(?is)cluster_?(.*)");

  /** A graph or subgraph, which keeps its defaults and its nodes for when it is opened again. */
  private static final class Scope {
    final @Nullable Scope outer;
    final int depth;
    final boolean inCluster;
    final Map<String, String> nodeDefaults = new HashMap<>();
    final Map<String, String> edgeDefaults = new HashMap<>();
    final Set<String> members = new LinkedHashSet<>();
    final Map<String, Scope> subgraphs = new HashMap<>();

    Scope(@Nullable Scope outer, boolean cluster) {
      this.outer = outer;
      this.depth = outer == null ? 0 : outer.depth + 1;
      this.inCluster = cluster || (outer != null && outer.inCluster);
    }

    Map<String, String> inherited(Function<Scope, Map<String, String>> defaults) {
      Map<String, String> all = outer == null ? new LinkedHashMap<>() : outer.inherited(defaults);
      all.putAll(defaults.apply(this));
      return all;
    }
  }

  private final Text text;
  private final DotTokens tokens;
  private final boolean verbatim;
  private final boolean strict;
  private final DotDrawing drawing;

  /**
   * The edges that a later statement can name again: by their ends, and unless strict their key.
   */
  private final Map<List<String>, DotDrawing.Edge> named = new HashMap<>();

  DotParser(Text text, DotTokens tokens, ReadOptions options) {
    this.text = text;
    this.tokens = tokens;
    this.verbatim = options.verbatim();
    String place = tokens.place();
    this.strict = tokens.accept("strict");
    boolean directed = tokens.accept("digraph");
    if (!directed && !tokens.accept("graph")) {
      throw tokens.unexpected("graph or digraph");
    }
    this.drawing = new DotDrawing(place, directed, tokens.atId() ? tokens.id() : "");
  }

  DotDrawing readGraph() {
    readBody(new Scope(null, false));
    return drawing;
  }

  private void readBody(Scope scope) {
    Limits.checkNesting(scope.depth, text);
    tokens.expect("{");
    while (!tokens.accept("}")) {
      if (tokens.atEnd()) {
        throw tokens.unexpected("}");
      } else if (tokens.accept("node")) {
        scope.nodeDefaults.putAll(readAttributes());
      } else if (tokens.accept("edge")) {
        scope.edgeDefaults.putAll(readAttributes());
      } else if (tokens.accept("graph")) {
        describeGraph(readAttributes(), scope);
      } else if (atSubgraph()) {
        readEdges(readSubgraph(scope), scope);
      } else if (!tokens.accept(";")) {
        readStatementAfter(tokens.id(), scope);
      }
    }
  }

  private void readStatementAfter(String id, Scope scope) {
    if (tokens.accept("=")) {
      describeGraph(Map.of(id, tokens.id()), scope);
      return;
    }
    List<String> nodes = readNodes(id, scope);
    if (tokens.at("[")) {
      Map<String, String> attributes = readAttributes();
      nodes.forEach(node -> drawing.nodes.merge(node, attributes, DotParser::overlay));
    } else {
      readEdges(nodes, scope);
    }
  }

  private static Map<String, String> overlay(
      Map<String, String> earlier, Map<String, String> later) {
    Map<String, String> both = new HashMap<>(earlier);
    both.putAll(later);
    return Map.copyOf(both);
  }

  private void describeGraph(Map<String, String> attributes, Scope scope) {
    if (scope.depth == 0) {
      drawing.attributes.putAll(attributes);
      drawing.attributes.remove(DotDrawing.HTML);
    }
  }

  private boolean atSubgraph() {
    return tokens.at("subgraph") || tokens.at("{");
  }

  private Collection<String> readSubgraph(Scope outer) {
    Scope scope =
        tokens.accept("subgraph") && tokens.atId()
            ? outer.subgraphs.computeIfAbsent(tokens.id(), name -> open(name, outer))
            : new Scope(outer, false);
    if (verbatim) {
      scope.nodeDefaults.clear();
      scope.edgeDefaults.clear();
    }
    if (tokens.at("{")) {
      readBody(scope);
    }
    if (outer.depth > 0) {
      outer.members.addAll(scope.members);
    }
    return scope.members;
  }

  private Scope open(String name, Scope outer) {
    Matcher cluster = CLUSTER.matcher(name);
    Scope scope = new Scope(outer, cluster.matches());
    if (scope.inCluster && !outer.inCluster) {
      drawing.clusters.add(
          new DotDrawing.Cluster(
              cluster.group(1).isEmpty() ? name : cluster.group(1), scope.members));
    }
    return scope;
  }

  /** One node, or several with commas between them. */
  private List<String> readNodes(String first, Scope scope) {
    List<String> nodes = new ArrayList<>(List.of(first));
    while (tokens.at(":") || tokens.at(",")) {
      if (tokens.accept(":")) {
        tokens.id();
      } else if (tokens.accept(",")) {
        nodes.add(tokens.id());
      }
    }
    for (String node : nodes) {
      if (scope.depth > 0) {
        scope.members.add(node);
      }
      drawing.nodes.computeIfAbsent(node, id -> Map.copyOf(scope.inherited(s -> s.nodeDefaults)));
      drawing.checkSize();
    }
    return nodes;
  }

  /** The rest of a chain such as {@code a -> {b c} -> d [label=x]}. */
  private void readEdges(Collection<String> start, Scope scope) {
    List<Collection<String>> chain = new ArrayList<>(List.of(start));
    while (tokens.accept(drawing.directed ? "->" : "--")) {
      chain.add(atSubgraph() ? readSubgraph(scope) : readNodes(tokens.id(), scope));
    }
    if (tokens.at("->") || tokens.at("--")) {
      throw new InputException(
          tokens.place(), "edges are written -> in a digraph, and -- in a graph");
    }
    Map<String, String> stated = readAttributes();
    Map<String, String> all = overlay(scope.inherited(s -> s.edgeDefaults), stated);
    for (int step = 1; step < chain.size(); step++) {
      for (String source : chain.get(step - 1)) {
        for (String target : chain.get(step)) {
          addEdge(new DotDrawing.Edge(source, target, all), stated);
        }
      }
    }
  }

  private void addEdge(DotDrawing.Edge edge, Map<String, String> stated) {
    String key = strict ? "" : stated.get("key");
    DotDrawing.Edge earlier = null;
    if (key != null && !verbatim) {
      boolean swap = !drawing.directed && edge.source.compareTo(edge.target) > 0;
      earlier =
          named.putIfAbsent(
              swap
                  ? List.of(edge.target, edge.source, key)
                  : List.of(edge.source, edge.target, key),
              edge);
    }
    if (earlier == null) {
      drawing.edges.add(edge);
      drawing.checkSize();
    } else {
      earlier.attributes = overlay(earlier.attributes, stated);
    }
  }

  private Map<String, String> readAttributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    while (tokens.accept("[")) {
      while (!tokens.accept("]")) {
        if (!tokens.accept(",") && !tokens.accept(";")) {
          String name = tokens.id();
          boolean valued = tokens.accept("=");
          if (name.equals(LabelChoice.LABEL)) {
            attributes.put(DotDrawing.HTML, tokens.atHtml() ? "true" : "false");
          }
          attributes.put(name, valued ? tokens.id() : "true");
        }
      }
    }
    return attributes;
  }
}
