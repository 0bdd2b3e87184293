package io.kindred.storage.graph.read.attributed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.Multigraphs;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.Stereo;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.Relabelling;
import io.kindred.storage.graph.read.molecule.SmilesRecord;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Graphs as JSON objects: nodes and edges, or a {@code smiles} field. Thread-safe. */
public final class JsonGraphs {
  /** The object in which a dump keeps what is neither the graph nor metadata. */
  public static final String RESERVED_FIELD = "kindred";

  /** Marks a query whose labels were chosen and reduced already. */
  private static final String AS_READ = "asRead";

  private JsonGraphs() {}

  /** As {@link #read(JsonNode, String, ReadOptions, Notes)}, guessing everything. */
  public static GraphRecord read(JsonNode json, String place) {
    return read(json, place, ReadOptions.DEFAULT, new Notes());
  }

  /**
   * Reads one graph, whose id is the place unless it has its own.
   *
   * @throws InputException if the JSON is not a graph
   */
  public static GraphRecord read(JsonNode json, String place, ReadOptions options, Notes notes) {
    return new Relabelling(options, notes)
        .applyTo(pending(json, new Origin(place, place, options, notes)))
        .parse();
  }

  /** The same for a query, which may be a piece of a molecule or have query features. */
  public static Graph readQuery(
      JsonNode json, String place, ReadOptions options, Consumer<String> remarks) {
    boolean asRead = json.path(AS_READ).asBoolean();
    ReadOptions applied =
        asRead ? options.withLabelColumn(null).with(ReadOption.LABEL_PATTERN, null) : options;
    Notes notes = new Notes();
    PendingRecord query = pending(json, new Origin(place, place, applied, notes));
    Graph graph = new Relabelling(applied, notes).applyTo(query).parseQuery().graph();
    if (!asRead) {
      notes.toList().forEach(remarks);
    }
    return graph;
  }

  /** Where an object comes from, and the id that it gets if it has none. */
  record Origin(String place, String defaultId, ReadOptions options, Notes notes) {}

  static PendingRecord pending(JsonNode outer, Origin origin) {
    String place = origin.place();
    if (!outer.isObject()) {
      throw new InputException(place, "a graph must be a JSON object with \"nodes\" and \"edges\"");
    }
    JsonNode inner = outer.path("graph");
    JsonNode json = inner.path("nodes").isContainerNode() && !outer.has("nodes") ? inner : outer;
    ReadOptions options = origin.options();
    String id = id(outer, options).orElse(origin.defaultId());
    String structureField = Objects.requireNonNullElse(options.structureColumn(), "smiles");
    JsonNode smiles = JsonFields.get(json, structureField);
    Map<String, Object> values = metadata(outer, place);
    if (smiles.isTextual() && !JsonFields.get(json, "nodes").isContainerNode()) {
      values.keySet().removeIf(structureField::equalsIgnoreCase);
      return new SmilesRecord(id, place, smiles.asText(), Metadata.of(values));
    }
    if (EdgeIndexGraph.isOne(json)) {
      values
          .keySet()
          .removeIf(name -> EdgeIndexGraph.FIELDS.contains(name.toLowerCase(Locale.ROOT)));
      // A graph's one target comes as a list, which could be neither learned nor sorted by.
      values.computeIfPresent(
          "y", (name, y) -> y instanceof List<?> list && list.size() == 1 ? list.get(0) : y);
      return () -> {
        Graph graph = new EdgeIndexGraph(json, origin).toGraph();
        return new GraphRecord(
            id, place, graph, Metadata.of(values), graph.nodeCount(), graph.edgeCount());
      };
    }
    return () -> {
      NodeLinkGraph lists = new NodeLinkGraph(json, place, options);
      Graph graph = lists.toGraph(origin.notes());
      return new GraphRecord(
          id, place, graph, Metadata.of(values), graph.nodeCount(), lists.writtenEdges());
    };
  }

  private static Optional<String> id(JsonNode json, ReadOptions options) {
    List<String> names =
        options.idColumn() == null ? List.of("id", "name") : List.of(options.idColumn(), "id");
    return Stream.of(json, json.path("graph"))
        .map(holder -> JsonFields.first(holder, names))
        .filter(JsonFields::isPresent)
        .map(JsonFields::text)
        .filter(id -> !id.isEmpty())
        .findFirst();
  }

  /** The "metadata" object, NetworkX's "graph" object, and any other fields. */
  private static Map<String, Object> metadata(JsonNode json, String place) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (JsonNode holder : List.of(json.path("graph"), json)) {
      ObjectNode others = JsonNodeFactory.instance.objectNode();
      for (Map.Entry<String, JsonNode> field : holder.properties()) {
        if (!isStructure(field.getKey(), field.getValue())) {
          others.set(field.getKey(), field.getValue());
        }
      }
      JsonNode stated = JsonFields.get(holder, "metadata");
      if (JsonFields.isPresent(stated) && !stated.isObject()) {
        throw new InputException(place, "\"metadata\" must be an object");
      }
      values.putAll(JsonFields.toMap(others));
      values.putAll(JsonFields.toMap(stated));
    }
    return values;
  }

  private static boolean isStructure(String name, JsonNode value) {
    return switch (name.trim().toLowerCase(Locale.ROOT)) {
      case "id", "directed", "multigraph", "metadata" -> true;
      case "nodes", "vertices", "edges", "links", "adjacency", "hyperedges" ->
          value.isContainerNode();
      case "graph", "elements" -> value.isObject();

      case RESERVED_FIELD -> value.has("dump") || value.has("stored") || value.has("manifest");
      case "molecule", "asread" -> value.isBoolean();
      default -> false;
    };
  }

  /** As {@link #toJson(Graph)}, in a form that is the same graph as a query under these options. */
  public static ObjectNode toJson(Graph graph, ReadOptions options) {
    boolean relabels =
        options.labelColumn() != null || options.values().containsKey(ReadOption.LABEL_PATTERN);
    return relabels ? toJson(graph).put(AS_READ, true) : toJson(graph);
  }

  /** The graph without id and metadata, in a form that {@link #read} turns into an equal one. */
  public static ObjectNode toJson(Graph graph) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("directed", graph.isDirected());
    if (Molecules.isMolecule(graph)) {
      json.put("molecule", true);
    }
    if (Multigraphs.isMultigraph(graph)) {
      json.put("multigraph", true);
    }
    ArrayNode nodes = json.putArray("nodes");
    for (int node = 0; node < graph.nodeCount(); node++) {
      ObjectNode fields = nodes.addObject().put("id", node);
      if (!graph.nodeNames().isEmpty() && !graph.nodeNames().get(node).isEmpty()) {
        fields.put("name", graph.nodeNames().get(node));
      }
      putLabel(fields, graph.nodeLabel(node));
      putFeatures(fields, graph, node);
      Atom atom = Molecules.atom(graph, node);
      putUnlessZero(fields, "charge", atom.charge());
      putUnlessZero(fields, "isotope", atom.isotope());
      putUnlessZero(fields, "hydrogens", atom.hydrogens());
      putUnlessZero(fields, "writtenHydrogens", atom.writtenHydrogens());
      putUnlessZero(fields, "deuterium", atom.detail().deuterium());
      putUnlessZero(fields, "tritium", atom.detail().tritium());
      if (atom.detail().stereo() != Stereo.NONE) {
        fields.put("stereo", atom.detail().stereo().name().toLowerCase(Locale.ROOT));
      }
      putUnlessZero(fields, "stereoGroup", atom.detail().group());
    }
    ArrayNode edges = json.putArray("edges");
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      ObjectNode fields = edges.addObject();
      fields.put("source", graph.source(edge)).put("target", graph.target(edge));
      putLabel(fields, graph.edgeLabel(edge));
    }
    return json;
  }

  private static void putLabel(ObjectNode fields, String label) {
    if (LabelLists.isList(label)) {
      LabelLists.members(label).forEach(fields.putArray("label")::add);
    } else if (!label.isEmpty()) {
      fields.put("label", label);
    }
  }

  private static void putFeatures(ObjectNode fields, Graph graph, int node) {
    int width = NodeFeatures.width(graph);
    if (width > 0) {
      ArrayNode features = fields.putArray("features");
      for (int i = node * width; i < (node + 1) * width; i++) {
        // By way of its text, so that 0.1 does not come back as 0.10000000149.
        features.add(Double.parseDouble(Float.toString(NodeFeatures.of(graph)[i])));
      }
    }
  }

  private static void putUnlessZero(ObjectNode fields, String name, int value) {
    if (value != 0) {
      fields.put(name, value);
    }
  }
}
