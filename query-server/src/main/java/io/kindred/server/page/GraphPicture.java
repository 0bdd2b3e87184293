package io.kindred.server.page;

import io.kindred.index.json.JsonText;
import io.kindred.storage.graph.Graph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A marked graph as JSON for the page to lay out. A large one is cut down to around its marks. */
final class GraphPicture {
  static final int MOST_NODES = 120;
  private static final int MOST_EDGES = 600;
  private static final int LONGEST_LABEL = 200;

  private GraphPicture() {}

  static Map<String, @Nullable Object> of(MarkedGraph marked) {
    Graph graph = marked.graph;
    Set<Integer> shown = surroundings(marked);
    List<Object> nodes = new ArrayList<>();
    for (int node : shown) {
      String label = shortened(graph.nodeLabel(node));
      Map<String, @Nullable Object> json =
          JsonText.object("id", node, "label", label, "mark", marked.nodes.get(node));
      if (!graph.nodeNames().isEmpty()) {
        json.put("name", shortened(graph.nodeNames().get(node)));
      }
      nodes.add(json);
    }
    List<Object> edges = new ArrayList<>();
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      Mark mark = marked.edges.get(edge);
      boolean inView = shown.contains(graph.source(edge)) && shown.contains(graph.target(edge));
      if (inView && (mark != null || edges.size() < MOST_EDGES)) {
        Map<String, @Nullable Object> json =
            JsonText.object("source", graph.source(edge), "target", graph.target(edge));
        json.putAll(JsonText.object("label", shortened(graph.edgeLabel(edge)), "mark", mark));
        edges.add(json);
      }
    }
    return JsonText.object("directed", graph.isDirected(), "nodes", nodes, "edges", edges);
  }

  private static String shortened(String label) {
    return label.codePointCount(0, label.length()) <= LONGEST_LABEL
        ? label
        : label.substring(0, label.offsetByCodePoints(0, LONGEST_LABEL)) + "…";
  }

  /** The first nodes in breadth-first order from the marks, and then from each other part. */
  private static Set<Integer> surroundings(MarkedGraph marked) {
    Graph graph = marked.graph;
    Map<Integer, List<Integer>> neighbours = new HashMap<>();
    Deque<Integer> waiting = new ArrayDeque<>(marked.nodes.keySet());
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      neighbours.computeIfAbsent(source, node -> new ArrayList<>()).add(target);
      neighbours.computeIfAbsent(target, node -> new ArrayList<>()).add(source);
      if (marked.edges.containsKey(edge)) {
        waiting.addAll(List.of(source, target));
      }
    }
    Set<Integer> shown = new TreeSet<>();
    int nextStart = 0;
    while (shown.size() < Math.min(MOST_NODES, graph.nodeCount())) {
      int node = waiting.isEmpty() ? nextStart++ : waiting.remove();
      if (shown.add(node)) {
        waiting.addAll(neighbours.getOrDefault(node, List.of()));
      }
    }
    return shown;
  }
}
