package io.kindred.storage.graph.read.attributed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.read.NumberRows;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A graph in the tensors of PyTorch Geometric and OGB, written as JSON lists. */
final class EdgeIndexGraph {
  private static final String EDGES = "edge_index";
  private static final List<String> NODE_FEATURES = List.of("x", "node_feat", "node_attr");
  private static final List<String> EDGE_FEATURES = List.of("edge_attr", "edge_feat");
  private static final List<String> NODE_KINDS = List.of("node_type", "node_labels", "z");
  private static final List<String> EDGE_KINDS = List.of("edge_type", "edge_labels");
  private static final String NODE_COUNT = "num_nodes";

  /** The fields that are no metadata. */
  static final Set<String> FIELDS =
      Stream.of(List.of(EDGES, NODE_COUNT), NODE_FEATURES, EDGE_FEATURES, NODE_KINDS, EDGE_KINDS)
          .flatMap(List::stream)
          .collect(Collectors.toUnmodifiableSet());

  private record Arc(int source, int target, String label) {
    Arc reversed() {
      return new Arc(/* source= */ target, /* target= */ source, label);
    }
  }

  private final JsonNode json;
  private final String place;
  private final ReadOptions options;
  private final Notes notes;

  EdgeIndexGraph(JsonNode json, JsonGraphs.Origin origin) {
    this.json = json;
    this.place = origin.place();
    this.options = origin.options();
    this.notes = origin.notes();
  }

  static boolean isOne(JsonNode json) {
    return JsonFields.get(json, EDGES).isArray()
        && !JsonFields.get(json, "nodes").isContainerNode();
  }

  Graph toGraph() {
    int[][] ends = ends();
    NumberRows features = rows(NODE_FEATURES);
    int nodes = nodeCount(features, ends);
    Limits.checkGraphSize((long) nodes + ends[0].length, place);
    IntFunction<String> nodeLabels = labels("node", NODE_KINDS, features, nodes);
    IntFunction<String> edgeLabels =
        labels("edge", EDGE_KINDS, rows(EDGE_FEATURES), ends[0].length);
    Set<Arc> arcs = new LinkedHashSet<>();
    for (int edge = 0; edge < ends[0].length; edge++) {
      int last = Math.max(ends[0][edge], ends[1][edge]);
      if (last >= nodes) {
        throw fault(
            "\"edge_index\" names node %d, and the nodes are 0 to %d".formatted(last, nodes - 1));
      }
      if (!arcs.add(new Arc(ends[0][edge], ends[1][edge], edgeLabels.apply(edge)))) {
        notes.add(Reading.MERGED_EDGES);
      }
    }
    Graph.Builder graph = isDirected(arcs) ? Graph.directed() : Graph.undirected();
    IntStream.range(0, nodes).forEach(node -> graph.addNode(nodeLabels.apply(node)));
    arcs.forEach(arc -> graph.addEdge(arc.source, arc.target, arc.label));
    return NodeFeatures.attach(graph.build(), features.features(options, place));
  }

  /** These libraries spell an undirected edge as two. */
  private boolean isDirected(Set<Arc> arcs) {
    JsonNode stated = JsonFields.get(json, "directed");
    if (JsonFields.isPresent(stated)) {
      return stated.asBoolean();
    } else if (options.values().containsKey(ReadOption.DIRECTED)) {
      return options.directed();
    }
    boolean oneWay = arcs.stream().anyMatch(arc -> !arcs.contains(arc.reversed()));
    if (oneWay) {
      notes.add(
          "a graph whose edges are not all listed both ways was read as directed; see --undirected");
    }
    return oneWay;
  }

  /** The sources and the targets. */
  private int[][] ends() {
    JsonNode index = JsonFields.get(json, EDGES);
    boolean rows =
        index.size() == 2
            && index.get(0).isArray()
            && index.get(1).isArray()
            && index.get(0).size() == index.get(1).size();
    if (!rows && !index.valueStream().allMatch(pair -> pair.isArray() && pair.size() == 2)) {
      throw fault("\"edge_index\" must be two lists of one length: the sources and the targets");
    }
    int[][] ends = new int[2][rows ? index.get(0).size() : index.size()];
    for (int side = 0; side < 2; side++) {
      for (int edge = 0; edge < ends[side].length; edge++) {
        ends[side][edge] =
            natural(rows ? index.get(side).get(edge) : index.get(edge).get(side), EDGES);
      }
    }
    return ends;
  }

  private int natural(JsonNode value, String field) {
    String digits = JsonFields.text(value);
    if (!Words.isDigits(digits) || digits.length() > 9) {
      throw fault(
          "\"%s\" holds %s, which is no whole number from 0 up"
              .formatted(field, Words.quote(digits)));
    }
    return Integer.parseInt(digits);
  }

  private int nodeCount(NumberRows features, int[][] ends) {
    JsonNode stated = JsonFields.get(json, NODE_COUNT);
    if (JsonFields.isPresent(stated)) {
      return natural(stated, NODE_COUNT);
    }
    int listed = Math.max(features.count(), JsonFields.first(json, NODE_KINDS).size());
    return listed > 0
        ? listed
        : Arrays.stream(ends).flatMapToInt(Arrays::stream).max().orElse(-1) + 1;
  }

  private NumberRows rows(List<String> names) {
    NumberRows rows = new NumberRows();
    for (JsonNode row : JsonFields.first(json, names)) {
      rows.add(
          (row.isArray() ? row.valueStream() : Stream.of(row)).map(JsonNode::asText).toList(),
          reason ->
              fault("row %d of \"%s\": %s".formatted(rows.count() + 1, nameAmong(names), reason)));
    }
    return rows;
  }

  private String nameAmong(List<String> names) {
    return names.stream()
        .filter(name -> JsonFields.isPresent(JsonFields.get(json, name)))
        .findFirst()
        .orElseThrow();
  }

  private IntFunction<String> labels(
      String owner, List<String> kindFields, NumberRows features, int count) {
    JsonNode kinds = JsonFields.first(json, kindFields);
    for (int listed : new int[] {features.count(), kinds.size()}) {
      if (listed > 0 && listed != count) {
        throw fault("the graph has %d %ss, but values for %d".formatted(count, owner, listed));
      }
    }
    String chosen = owner.equals("node") ? options.labelColumn() : null;
    return kinds.isArray() && !kinds.isEmpty() && (chosen == null || !chosen.matches("[\\d,]+"))
        ? row -> JsonFields.text(kinds.get(row))
        : features.labels(owner, chosen, place, notes);
  }

  private InputException fault(String reason) {
    return new InputException(place, reason);
  }
}
