package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Xml;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** GraphML, with key defaults and yEd's labels. Nested graphs join the graph that holds them. */
public final class GraphmlFormat implements GraphFormat {
  /** Where Neo4j lists a node's labels, as {@code :Person:Actor}. */
  private static final String CLASSES = "labels";

  @Override
  public String name() {
    return "graphml";
  }

  @Override
  public List<String> extensions() {
    return List.of("graphml", "graphmlz");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return Xml.hasRoot(sample, "graphml");
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      Xml xml = new Xml(text);
      Document document = new Document(xml, reading);
      xml.enterRoot("graphml");
      while (xml.nextChild(1)) {
        text.startRecord();
        if (xml.name().equals("key")) {
          document.readKey();
        } else if (xml.name().equals("graph")) {
          document.readGraph().emit(reading);
        }
      }
      xml.finish();
    }
  }

  private static final class Document {
    private final Xml xml;
    private final Reading reading;
    private final AttributeKeys graphKeys = new AttributeKeys();
    private final AttributeKeys nodeKeys = new AttributeKeys();
    private final AttributeKeys edgeKeys = new AttributeKeys();

    Document(Xml xml, Reading reading) {
      this.xml = xml;
      this.reading = reading;
    }

    void readKey() {
      String owner = xml.attribute("for", "all");
      AttributeKeys.Key key = AttributeKeys.Key.read(xml, "attr.name", "attr.type");
      Map.of("graph", graphKeys, "node", nodeKeys, "edge", edgeKeys)
          .forEach(
              (kind, keys) -> {
                if (owner.equals(kind) || owner.equals("all")) {
                  keys.declare(key);
                }
              });
    }

    AttributedGraph readGraph() {
      AttributedGraph graph = new AttributedGraph(xml.place(), reading.options());
      graph.offerName(xml.attribute("id"));
      graph.setDirection(xml.attribute("edgedefault"), xml.place());
      readMembers(graph, null)
          .forEach((name, value) -> graph.putMetadata(name, graphKeys.typed(name, value)));
      return graph;
    }

    /** Adds the current graph element's nodes and edges, and returns its own attributes. */
    private Map<String, String> readMembers(AttributedGraph graph, @Nullable Boolean directed) {
      Map<String, String> attributes = graphKeys.defaults();
      for (int depth = xml.depth(); xml.nextChild(depth); ) {
        String place = xml.place();
        switch (xml.name()) {
          case "data" -> readData(graphKeys, attributes);
          case "node" -> {
            String id = xml.attribute("id");
            // Declared first, so that a group comes before the nodes inside it.
            graph.addNode(id, Map.of(), place);
            Map<String, String> values = readElement(graph, nodeKeys, directed);
            if (id != null) {
              graph.putNode(id, values);
            }
          }
          case "edge" -> {
            Boolean own = graph.direction(xml.attribute("directed"), place);
            AttributedGraph.Ends ends =
                new AttributedGraph.Ends(
                    xml.attribute("source"), xml.attribute("target"), own == null ? directed : own);
            graph.addEdge(ends, readElement(graph, edgeKeys, directed), place);
          }
          case "hyperedge" -> graph.fail(place, "hyperedges cannot be represented");
          default -> {}
        }
      }
      return attributes;
    }

    private Map<String, String> readElement(
        AttributedGraph graph, AttributeKeys keys, @Nullable Boolean directed) {
      Map<String, String> attributes = keys.defaults();
      if (xml.attribute(LabelChoice.LABEL) != null) {
        attributes.put(LabelChoice.LABEL, xml.attribute(LabelChoice.LABEL, ""));
      }
      boolean verbatim = reading.options().verbatim();
      if (!verbatim && xml.attribute(CLASSES) != null) {
        attributes.put(CLASSES, xml.attribute(CLASSES, ""));
      }
      for (int depth = xml.depth(); xml.nextChild(depth); ) {
        if (xml.name().equals("data")) {
          readData(keys, attributes);
        } else if (xml.name().equals("graph")) {
          reading.notes().add("nested graphs were flattened; a group stays as a node");
          Boolean inner = graph.direction(xml.attribute("edgedefault"), xml.place());
          readMembers(graph, inner == null ? directed : inner);
        }
      }
      String classes = attributes.getOrDefault(CLASSES, "");
      if (!verbatim && classes.startsWith(":")) {
        attributes.put(CLASSES, LabelLists.of(List.of(classes.split(":", -1))));
      }
      return attributes;
    }

    /** A value is text, or yEd's drawing of the element, whose first label counts. */
    private void readData(AttributeKeys keys, Map<String, String> attributes) {
      String key = xml.attribute("key", "");
      StringBuilder value = new StringBuilder();
      boolean drawing = false;
      for (int depth = xml.depth(); xml.nextInside(depth, value); drawing = true) {
        if (xml.name().matches("NodeLabel|EdgeLabel|Label\\.Text")) {
          offerLabel(attributes, xml.content());
        } else if (xml.name().equals("Label")) {
          offerLabel(attributes, xml.attribute("Text", ""));
        }
      }
      if (!drawing) {
        keys.put(attributes, key, value.toString());
      }
    }

    private static void offerLabel(Map<String, String> attributes, String label) {
      if (!label.isBlank()) {
        attributes.putIfAbsent(LabelChoice.LABEL, label);
      }
    }
  }
}
