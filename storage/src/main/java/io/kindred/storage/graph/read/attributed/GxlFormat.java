package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import io.kindred.storage.text.Xml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** GXL, as the IAM and GREYC graph databases write it. Nested graphs join the outer one. */
public final class GxlFormat implements GraphFormat {
  private static final Pattern TYPED = Pattern.compile("(?i)int|integer|float|double|bool");

  @Override
  public String name() {
    return "gxl";
  }

  @Override
  public List<String> extensions() {
    return List.of("gxl");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return Xml.hasRoot(sample, "gxl");
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      Xml xml = new Xml(text);
      xml.enterRoot("gxl");
      while (xml.nextChild(1)) {
        if (xml.name().equals("graph")) {
          text.startRecord();
          readGraph(xml, reading).emit(reading);
        }
      }
      xml.finish();
    }
  }

  private static AttributedGraph readGraph(Xml xml, Reading reading) {
    AttributedGraph graph = new AttributedGraph(xml.place(), reading.options());
    graph.offerName(xml.attribute("id"));
    // GXL's own default is directed.
    String mode = xml.attribute("edgemode", "directed").replaceFirst("^default", "");
    graph.setDirection(mode, xml.place());
    graph.putMetadata(LabelChoice.LABEL, Values.typed(xml.attribute(LabelChoice.LABEL, "")));
    readInside(xml, graph).forEach((name, value) -> graph.putMetadata(name, Values.typed(value)));
    return graph;
  }

  /** Adds the nodes and edges inside the current element, and returns its own attributes. */
  private static Map<String, String> readInside(Xml xml, AttributedGraph graph) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      String place = xml.place();
      switch (xml.name()) {
        case "attr" -> attributes.put(xml.attribute("name", ""), readValue(xml));
        case "type" -> attributes.put("type", xml.attribute("href", "").replaceFirst(".*#", ""));
        case "graph" -> readInside(xml, graph);
        case "node" -> graph.addNode(xml.attribute("id"), readInside(xml, graph), place);
        case "edge" -> {
          Boolean directed = graph.direction(xml.attribute("isdirected"), place);
          AttributedGraph.Ends ends =
              new AttributedGraph.Ends(xml.attribute("from"), xml.attribute("to"), directed);
          graph.addEdge(ends, readInside(xml, graph), place);
        }
        case "rel" -> graph.fail(place, "hyperedges cannot be represented");
        default -> {}
      }
    }
    return attributes;
  }

  private static String readValue(Xml xml) {
    String value = "";
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      boolean typed = TYPED.matcher(xml.name()).matches();
      String content = Words.clean(xml.content());
      value = typed ? Values.canonicalNumber(content) : content;
    }
    return value;
  }
}
