package io.kindred.cli.search;

import io.kindred.cli.common.TextTable;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.aware.WalkWeights;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.EncoderStore;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays an {@code aware} encoder's walk weights over the match of two graphs, edge by edge. */
final class WalkExplanation {
  /**
   * An edge of one graph.
   *
   * @param labels of its source, itself and its target
   */
  private record Edge(List<Integer> nodes, String labels, double weight) {
    Map<String, @Nullable Object> toJson() {
      return JsonText.object("nodes", nodes, "labels", labels, "weight", weight);
    }
  }

  /** Two edges that the match lays on each other, or one that has no partner. */
  private record Pair(@Nullable Edge first, @Nullable Edge second) {
    double weight() {
      return Math.max(first == null ? 0 : first.weight, second == null ? 0 : second.weight);
    }
  }

  private final List<Pair> pairs = new ArrayList<>();

  /** The mapping gives each node of the first graph its node in the second, or -1. */
  WalkExplanation(WalkWeights weights, Graph first, Graph second, List<Integer> mapping) {
    Map<List<Integer>, Deque<Edge>> free = new LinkedHashMap<>();
    boolean directed = first.isDirected() && second.isDirected();
    for (Edge edge : edges(second, weights)) {
      free.computeIfAbsent(key(edge.nodes.stream(), directed), ends -> new ArrayDeque<>())
          .add(edge);
    }
    for (Edge edge : edges(first, weights)) {
      Deque<Edge> partners = free.get(key(edge.nodes.stream().map(mapping::get), directed));
      pairs.add(new Pair(edge, partners == null ? null : partners.poll()));
    }
    free.values().forEach(left -> left.forEach(edge -> pairs.add(new Pair(null, edge))));
    pairs.sort(Comparator.comparingDouble(Pair::weight).reversed());
  }

  /** Reads an encoder file's walk weights, or says why it has none. */
  static WalkWeights read(Path file) {
    EncoderFile content = EncoderStore.read(file).file();
    try {
      return WalkWeights.of(content);
    } catch (KindredException e) {
      throw new InputException(file.toString(), String.valueOf(e.getMessage()), e);
    }
  }

  private static List<Integer> key(Stream<Integer> ends, boolean directed) {
    return (directed ? ends : ends.sorted()).toList();
  }

  private static List<Edge> edges(Graph graph, WalkWeights weights) {
    double[] importances = weights.importances(graph);
    List<Edge> edges = new ArrayList<>();
    for (int edge = 0; edge < importances.length; edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      String label = graph.edgeLabel(edge).isEmpty() ? "-" : "-" + graph.edgeLabel(edge) + "-";
      edges.add(
          new Edge(
              List.of(source, target),
              graph.nodeLabel(source) + label + graph.nodeLabel(target),
              Math.round(importances[edge] * 1000) / 1000.0));
    }
    return edges;
  }

  List<Object> toJson() {
    List<Object> replies = new ArrayList<>();
    for (Pair pair : pairs) {
      replies.add(
          JsonText.object(
              "a", pair.first == null ? null : pair.first.toJson(),
              "b", pair.second == null ? null : pair.second.toJson()));
    }
    return replies;
  }

  /** The heaviest edges first, with a star on each weight that the paper would highlight. */
  TextTable table() {
    TextTable table =
        new TextTable("edge in A", "labels", "weight", "edge in B", "labels", "weight");
    pairs.forEach(
        pair -> table.add(Stream.concat(cells(pair.first), cells(pair.second)).toArray()));
    return table;
  }

  private static Stream<Object> cells(@Nullable Edge edge) {
    if (edge == null) {
      return Stream.of("", "", "");
    }
    String star = edge.weight >= WalkWeights.HIGHLIGHTED ? " *" : "";
    return Stream.of(edge.nodes, edge.labels, JsonText.number(edge.weight) + star);
  }
}
