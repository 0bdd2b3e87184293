package io.kindred.index.match;

import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.EditCosts.Operation;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Spells out the edits that a node mapping stands for. */
public final class EditScript {
  /** One edit. */
  public record Step(
      Operation operation,
      List<Integer> queryNodes,
      List<Integer> hitNodes,
      List<String> queryNames,
      List<String> hitNames,
      String from,
      String to,
      double cost)
      implements Edit {}

  private final EditCosts costs;
  private final List<String> queryNames;
  private final List<String> hitNames;
  private final List<Edit> edits = new ArrayList<>();

  private EditScript(Graph query, Graph hit, EditCosts costs) {
    this.queryNames = query.nodeNames();
    this.hitNames = hit.nodeNames();
    this.costs = costs;
  }

  /**
   * The edits from query to hit.
   *
   * @param mapping the hit's node for each query node, or -1 for a deleted one
   */
  public static List<Edit> of(Graph query, Graph hit, int[] mapping, EditCosts costs) {
    EditScript script = new EditScript(query, hit, costs);
    script.editNodes(query, hit, mapping);
    boolean directed = query.isDirected() && hit.isDirected();
    script.editEdges(bundles(query, directed), bundles(hit, directed), mapping, directed);
    return List.copyOf(script.edits);
  }

  /** Of all of a graph's names, those of these nodes, where -1 stands for no node. */
  public static List<String> names(List<String> all, List<Integer> nodes) {
    return all.isEmpty() ? List.of() : nodes.stream().map(n -> n < 0 ? "" : all.get(n)).toList();
  }

  private void editNodes(Graph query, Graph hit, int[] mapping) {
    BitSet kept = new BitSet();
    for (int node = 0; node < mapping.length; node++) {
      String from = query.nodeLabel(node);
      int image = mapping[node];
      if (image < 0) {
        add(Operation.NODE_DELETE, List.of(node), List.of(), from, "");
        continue;
      }
      kept.set(image);
      if (!from.equals(hit.nodeLabel(image))) {
        add(Operation.NODE_RELABEL, List.of(node), List.of(image), from, hit.nodeLabel(image));
      }
    }
    for (int node = kept.nextClearBit(0);
        node < hit.nodeCount();
        node = kept.nextClearBit(node + 1)) {
      add(Operation.NODE_INSERT, List.of(), List.of(node), "", hit.nodeLabel(node));
    }
  }

  private void editEdges(
      Map<List<Integer>, List<String>> queryBundles,
      Map<List<Integer>, List<String>> hitBundles,
      int[] mapping,
      boolean directed) {
    boolean relabels =
        costs.of(Operation.EDGE_RELABEL)
            <= costs.of(Operation.EDGE_DELETE) + costs.of(Operation.EDGE_INSERT);
    queryBundles.forEach(
        (ends, labels) -> {
          List<Integer> image = ends(mapping[ends.get(0)], mapping[ends.get(1)], directed);
          List<String> others = hitBundles.getOrDefault(image, new ArrayList<>());
          labels.removeIf(others::remove);
          for (String label : labels) {
            if (relabels && !others.isEmpty()) {
              add(Operation.EDGE_RELABEL, ends, image, label, others.remove(0));
            } else {
              add(Operation.EDGE_DELETE, ends, List.of(), label, "");
            }
          }
        });
    hitBundles.forEach(
        (ends, labels) ->
            labels.forEach(to -> add(Operation.EDGE_INSERT, List.of(), ends, "", to)));
  }

  /** The labels of the edges between each pair of ends. */
  private static Map<List<Integer>, List<String>> bundles(Graph graph, boolean directed) {
    PackedGraph packed = new PackedGraph().load(GraphCodec.encode(graph), 0);
    if (!directed) {
      packed.dropDirection();
    }
    Map<List<Integer>, List<String>> bundles = new LinkedHashMap<>();
    for (int node = 0; node < packed.nodeCount(); node++) {
      for (int arc = packed.firstArc(node); arc < packed.endArc(node); arc++) {
        if (packed.startsEdge(node, arc)) {
          bundles
              .computeIfAbsent(List.of(node, packed.neighbour(arc)), ends -> new ArrayList<>())
              .add(packed.labelText(packed.arcLabel(arc)));
        }
      }
    }
    return bundles;
  }

  private static List<Integer> ends(int source, int target, boolean directed) {
    return directed || source <= target ? List.of(source, target) : List.of(target, source);
  }

  private void add(
      Operation operation, List<Integer> query, List<Integer> hit, String from, String to) {
    edits.add(
        new Step(
            operation,
            query,
            hit,
            names(queryNames, query),
            names(hitNames, hit),
            from,
            to,
            costs.of(operation)));
  }
}
