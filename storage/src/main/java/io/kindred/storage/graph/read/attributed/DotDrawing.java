package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.text.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one DOT graph says, layout included. */
final class DotDrawing {
  /** An attribute that no file can name, which says whether the label was written as HTML. */
  static final String HTML = "\0html";

  /** An edge, whose attributes a later statement may add to. */
  static final class Edge {
    final String source;
    final String target;
    Map<String, String> attributes;

    Edge(String source, String target, Map<String, String> attributes) {
      this.source = source;
      this.target = target;
      this.attributes = attributes;
    }
  }

  /** A cluster that lies in no other, with the nodes of all the subgraphs in it. */
  record Cluster(String name, Set<String> members) {}

  final String place;
  final boolean directed;
  final String name;
  final Map<String, String> attributes = new LinkedHashMap<>();
  final Map<String, Map<String, String>> nodes = new LinkedHashMap<>();
  final List<Edge> edges = new ArrayList<>();
  final List<Cluster> clusters = new ArrayList<>();

  DotDrawing(String place, boolean directed, String name) {
    this.place = place;
    this.directed = directed;
    this.name = name;
  }

  void checkSize() {
    Limits.checkGraphSize((long) nodes.size() + edges.size(), place);
  }
}
