package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Xml;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gephi's GEXF. Nested nodes join the graph, and a graph that changes in time is read whole. */
public final class GexfFormat implements GraphFormat {
  @Override
  public String name() {
    return "gexf";
  }

  @Override
  public List<String> extensions() {
    return List.of("gexf");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return Xml.hasRoot(sample, "gexf");
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      Xml xml = new Xml(text);
      xml.enterRoot("gexf");
      while (xml.nextChild(1)) {
        if (xml.name().equals("graph")) {
          text.startRecord();
          new GraphElement(xml, reading).read();
        }
      }
      xml.finish();
    }
  }

  private static final class GraphElement {
    private final Xml xml;
    private final Reading reading;
    private final AttributedGraph graph;
    private final AttributeKeys nodeKeys = new AttributeKeys();
    private final AttributeKeys edgeKeys = new AttributeKeys();

    GraphElement(Xml xml, Reading reading) {
      this.xml = xml;
      this.reading = reading;
      this.graph = new AttributedGraph(xml.place(), reading.options());
    }

    void read() {
      graph.offerName(xml.attribute("name"));
      graph.setDirection(xml.attribute("defaultedgetype"), xml.place());
      if (xml.attribute("mode", "").equals("dynamic")) {
        reading.notes().add("times are left out: every node and edge that ever exists was read");
      }
      readInside(new HashMap<>(), nodeKeys);
      graph.ignoreLabelsThatRepeatIds();
      graph.emit(reading);
    }

    /** Reads what the current element holds; values that are its own go into the attributes. */
    private void readInside(Map<String, String> attributes, AttributeKeys keys) {
      for (int depth = xml.depth(); xml.nextInside(depth); ) {
        switch (xml.name()) {
          case "attributes" -> readKeys();
          case "node" -> readNode();
          case "edge" -> readEdge();
          case "attvalue" ->
              keys.put(
                  attributes,
                  xml.attribute("for", xml.attribute("id", "")),
                  xml.attribute("value", ""));
          default -> {}
        }
      }
    }

    private void readKeys() {
      AttributeKeys keys = xml.attribute("class", "").equals("edge") ? edgeKeys : nodeKeys;
      for (int depth = xml.depth(); xml.nextChild(depth); ) {
        keys.declare(AttributeKeys.Key.read(xml, "title", "type"));
      }
    }

    private void readNode() {
      String id = xml.attribute("id");
      graph.addNode(id, Map.of(), xml.place());
      Map<String, String> attributes = readAttributes(nodeKeys);
      if (id != null) {
        graph.putNode(id, attributes);
      }
    }

    private void readEdge() {
      String place = xml.place();
      Boolean directed = graph.direction(xml.attribute("type"), place);
      AttributedGraph.Ends ends =
          new AttributedGraph.Ends(xml.attribute("source"), xml.attribute("target"), directed);
      graph.addEdge(ends, readAttributes(edgeKeys), place);
    }

    private Map<String, String> readAttributes(AttributeKeys keys) {
      Map<String, String> attributes = keys.defaults();
      for (String name : List.of(LabelChoice.LABEL, "kind", "weight")) {
        String value = xml.attribute(name);
        if (value != null) {
          attributes.put(name, value);
        }
      }
      readInside(attributes, keys);
      return attributes;
    }
  }
}
