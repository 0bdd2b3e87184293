package io.kindred.storage.graph.read.attributed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Hypergraphs;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.Stereo;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The nodes and edges of one JSON object, in the layouts of Kindred, NetworkX, D3 and Cytoscape.
 */
final class NodeLinkGraph {
  private static final List<String> SOURCES = List.of("source", "from", "src");
  private static final List<String> TARGETS = List.of("target", "to", "dst");
  private static final Set<String> ATOM_FIELDS =
      Set.of("charge", "isotope", "hydrogens", "writtenHydrogens");

  private final String place;
  private final AttributedGraph graph;
  private final boolean molecule;
  private final boolean verbatim;
  private final boolean listsEdges;
  private final JsonNode hyperedges;
  private final List<JsonNode> nodes = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private final List<JsonNode> edges = new ArrayList<>();

  NodeLinkGraph(JsonNode json, String place, ReadOptions options) {
    this.place = place;
    this.graph = new AttributedGraph(place, options);
    this.molecule = JsonFields.get(json, "molecule").asBoolean();
    this.verbatim = options.verbatim();
    graph.setMultigraph(!molecule && JsonFields.get(json, "multigraph").asBoolean());
    JsonNode directed = JsonFields.get(json, "directed");
    if (JsonFields.isPresent(directed)) {
      graph.setDirection(JsonFields.text(directed), place);
    }
    JsonNode lists = json.path("elements").isObject() ? json.path("elements") : json;
    JsonNode nodeList = JsonFields.first(lists, List.of("nodes", "vertices"));
    JsonNode edgeList = JsonFields.first(lists, List.of("edges", "links"));
    if (!JsonFields.isPresent(nodeList) && !JsonFields.isPresent(edgeList)) {
      throw new InputException(place, "a graph needs \"nodes\" and \"edges\", or \"smiles\"");
    }
    if (JsonFields.isPresent(edgeList) && !edgeList.isArray()) {
      throw new InputException(place, "\"edges\" must be a list");
    }
    hyperedges = JsonFields.get(json, "hyperedges");
    listsEdges = JsonFields.isPresent(edgeList) || json.has("adjacency") || hyperedges.isArray();
    edgeList.forEach(edge -> edges.add(unwrap(edge)));
    addNodes(nodeList);
    nameNumberedNodes();
    addAdjacency(JsonFields.get(json, "adjacency"));
    addEdges(JsonFields.isPresent(nodeList));
  }

  /** Cytoscape keeps an element's fields under "data". */
  private static JsonNode unwrap(JsonNode element) {
    boolean wrapped =
        element.path("data").isObject() && !element.has("id") && !element.has("source");
    return wrapped ? element.path("data") : element;
  }

  private void addNodes(JsonNode list) {
    if (list.isObject()) {
      list.properties().forEach(entry -> addNode(entry.getKey(), entry.getValue()));
    } else if (list.isArray()) {
      boolean byName = edges.stream().anyMatch(edge -> end(edge, 0).isTextual());
      for (JsonNode element : list) {
        JsonNode node = unwrap(element);
        JsonNode id = node.isObject() ? JsonFields.first(node, List.of("id", "key")) : node;
        if (!JsonFields.isPresent(id) && byName) {
          id = JsonFields.get(node, "name");
        }
        addNode(JsonFields.isPresent(id) ? JsonFields.text(id) : String.valueOf(ids.size()), node);
      }
    } else if (JsonFields.isPresent(list)) {
      throw new InputException(place, "\"nodes\" must be a list");
    }
  }

  private void addNode(String id, JsonNode node) {
    Map<String, String> attributes = attributes(node);
    if (molecule) {
      attributes.keySet().removeAll(ATOM_FIELDS);
    }
    graph.addNode(id, attributes, place);
    nodes.add(node);
    ids.add(id);
  }

  /** Where ids only count the nodes, as in Kindred's own form, a "name" names them. */
  private void nameNumberedNodes() {
    if (IntStream.range(0, ids.size()).allMatch(n -> ids.get(n).equals(Integer.toString(n)))) {
      for (int node = 0; node < ids.size(); node++) {
        JsonNode name = JsonFields.get(nodes.get(node), "name");
        graph.nameNode(ids.get(node), JsonFields.isPresent(name) ? JsonFields.text(name) : "");
      }
    }
  }

  /** NetworkX's other layout: for each node, the list of its neighbours. */
  private void addAdjacency(JsonNode adjacency) {
    for (int node = 0; node < Math.min(adjacency.size(), ids.size()); node++) {
      Map<JsonNode, Integer> copies = new HashMap<>();
      for (JsonNode neighbour : adjacency.path(node)) {
        if (!(neighbour instanceof ObjectNode fields)) {
          throw new InputException(place, "\"adjacency\" must list objects with an \"id\"");
        }
        ObjectNode edge = fields.deepCopy().put("source", ids.get(node));
        edge.set("target", fields.get("id"));
        String key =
            fields.has("key")
                ? fields.path("key").asText()
                : "#" + copies.merge(fields.path("id"), 1, Integer::sum);
        // An undirected edge is listed at both its ends.
        if (graph.claimKey(ids.get(node), JsonFields.text(fields.path("id")), key)) {
          edges.add(edge);
        }
      }
    }
  }

  private void addEdges(boolean nodesAreListed) {
    boolean byPosition = nodesAreListed && refersToPositions();
    for (JsonNode edge : edges) {
      String source = endId(end(edge, 0), byPosition);
      String target = endId(end(edge, 1), byPosition);
      if (!nodesAreListed && source != null && target != null) {
        for (String id : List.of(source, target)) {
          if (!graph.hasNode(id)) {
            addNode(id, JsonNodeFactory.instance.missingNode());
          }
        }
      }
      Map<String, String> attributes = attributes(edge);
      attributes.keySet().removeIf(name -> SOURCES.contains(name) || TARGETS.contains(name));
      if (edge.isArray() && edge.size() > 3) {
        throw new InputException(
            place, "an edge given as a list must be [source, target] or [source, target, label]");
      } else if (edge.isArray() && edge.path(2).isValueNode() && !edge.path(2).isNull()) {
        attributes.put(LabelChoice.LABEL, JsonFields.text(edge.path(2)));
      } else if (edge.isArray()) {
        attributes.putAll(attributes(edge.path(2)));
      }
      graph.addEdge(new AttributedGraph.Ends(source, target, null), attributes, place);
    }
  }

  /** Older D3 files name their nodes, yet link them by position. */
  private boolean refersToPositions() {
    return ids.stream().noneMatch(Words::isDigits)
        && edges.stream().allMatch(edge -> isPosition(end(edge, 0)) && isPosition(end(edge, 1)));
  }

  private boolean isPosition(JsonNode end) {
    return end.isInt() && end.intValue() >= 0 && end.intValue() < ids.size();
  }

  private static JsonNode end(JsonNode edge, int side) {
    JsonNode end =
        edge.isArray() ? edge.path(side) : JsonFields.first(edge, side == 0 ? SOURCES : TARGETS);
    return end.isObject() ? JsonFields.first(end, List.of("id", "index")) : end;
  }

  private @Nullable String endId(JsonNode end, boolean byPosition) {
    if (!JsonFields.isPresent(end)) {
      return null;
    }
    return byPosition ? ids.get(end.intValue()) : JsonFields.text(end);
  }

  private Map<String, String> attributes(JsonNode element) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : element.properties()) {
      if (field.getValue().isObject() && field.getKey().matches("attributes|data|properties")) {
        attributes(field.getValue()).forEach(attributes::putIfAbsent);
      } else if (JsonFields.isPresent(field.getValue())) {
        attributes.put(field.getKey(), value(field.getValue()));
      }
    }
    return attributes;
  }

  /** A list of plain values keeps its members apart, and in their order. */
  private String value(JsonNode json) {
    if (verbatim || !json.isArray() || json.valueStream().anyMatch(JsonNode::isContainerNode)) {
      return JsonFields.text(json);
    }
    String members =
        json.valueStream()
            .filter(JsonFields::isPresent)
            .map(JsonFields::text)
            .collect(Collectors.joining(LabelLists.SEPARATOR));
    // The separator also tells a list of one number from a coordinate.
    return json.size() == 1 && json.get(0).isNumber() ? members + LabelLists.SEPARATOR : members;
  }

  int writtenEdges() {
    return edges.size();
  }

  Graph toGraph(Notes notes) {
    if (!listsEdges && nodes.size() > 1) {
      notes.add("a graph has neither \"edges\" nor \"links\", and was read as nodes alone");
    }
    Graph.Builder builder = graph.toBuilder(notes);
    if (hyperedges.isContainerNode()) {
      addHyperedges(builder);
    }
    return graph.finish(
        molecule
            ? Molecules.build(builder, nodes.stream().map(this::atom).toArray(Atom[]::new))
            : builder.build(),
        notes);
  }

  /** Each is a list of nodes' ids, or an object with such "nodes" and a "label". */
  private void addHyperedges(Graph.Builder builder) {
    if (molecule || !hyperedges.isArray()) {
      throw new InputException(place, "\"hyperedges\" must be a list, and a molecule has none");
    }
    Map<String, Integer> numbers = new HashMap<>();
    ids.forEach(id -> numbers.put(id, numbers.size()));
    for (JsonNode hyperedge : hyperedges) {
      JsonNode listed = hyperedge.isArray() ? hyperedge : JsonFields.get(hyperedge, "nodes");
      if (!listed.isArray()) {
        throw new InputException(place, "a hyperedge must be a list of nodes, or have \"nodes\"");
      }
      int[] members = new int[listed.size()];
      for (int i = 0; i < members.length; i++) {
        String id = JsonFields.text(listed.get(i));
        Integer number = numbers.get(id);
        if (number == null) {
          throw new InputException(
              place, "a hyperedge names node " + Words.quote(id) + ", which is not declared");
        }
        members[i] = number;
      }
      JsonNode label = JsonFields.get(hyperedge, "label");
      Hypergraphs.addHyperedge(
          builder, JsonFields.isPresent(label) ? JsonFields.text(label) : "", members);
    }
  }

  private Atom atom(JsonNode node) {
    int written = node.path("writtenHydrogens").asInt();
    int hydrogens = node.path("hydrogens").asInt(written);
    try {
      AtomDetail detail =
          new AtomDetail(
              Stereo.valueOf(node.path("stereo").asText("none").toUpperCase(Locale.ROOT)),
              node.path("stereoGroup").asInt(),
              node.path("deuterium").asInt(),
              node.path("tritium").asInt());
      if (detail.deuterium() + detail.tritium() > hydrogens) {
        throw new IllegalArgumentException("it has more deuterium and tritium than hydrogens");
      }
      return new Atom(
          node.path("charge").asInt(), node.path("isotope").asInt(), hydrogens, written, detail);
    } catch (IllegalArgumentException e) {
      throw new InputException(place, "an atom is impossible: " + e.getMessage(), e);
    }
  }
}
