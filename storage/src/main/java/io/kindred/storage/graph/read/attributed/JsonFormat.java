package io.kindred.storage.graph.read.attributed;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Json;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** JSON: one graph, a list of graphs, an object with such a list, or several values in a row. */
public final class JsonFormat implements GraphFormat {
  private static final Pattern GRAPH_FIELD =
      Pattern.compile(
          "(?i)\"(?:(?:nodes|vertices|edge_index)\"\\s*+:\\s*+[\\[{]|smiles\"\\s*+:\\s*+\""
              + "|(?:edges|links)\"\\s*+:\\s*+\\[\\s*+(?:\\[|\\{[^}]{0,300}\"(?:source|from|src)\"))");

  @Override
  public String name() {
    return "json";
  }

  @Override
  public List<String> extensions() {
    return List.of("cyjs");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return holdsGraphs(sample);
  }

  static boolean holdsGraphs(Sample sample) {
    String first = sample.firstLine();
    return (first.startsWith("{") || first.startsWith("[") || first.startsWith("/*"))
        && GRAPH_FIELD.matcher(sample.text()).find();
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      new Document(reading, text).read();
    }
  }

  /** Streams lists of graphs, so that only one graph is held at a time. */
  private record Document(Reading reading, Text text) {
    void read() {
      try (JsonParser parser = Json.parser(text)) {
        while (parser.nextToken() != null) {
          readValue(parser);
        }
      } catch (IOException e) {
        throw Json.failure(e, text);
      }
    }

    private void readValue(JsonParser parser) throws IOException {
      text.startRecord();
      String place = text.place(parser.currentTokenLocation().getLineNr());
      if (parser.isExpectedStartArrayToken()) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          readValue(parser);
        }
      } else if (parser.isExpectedStartObjectToken()) {
        readObject(parser, place);
      } else {
        reading.reject(place, "expected a graph, but found " + Words.quote(parser.getText()));
      }
    }

    private void readObject(JsonParser parser, String place) throws IOException {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      boolean wrapper = false;
      for (String field; (field = parser.nextFieldName()) != null; ) {
        if (parser.nextToken() == JsonToken.START_ARRAY && field.matches("graphs|molecules")) {
          wrapper = true;
          readValue(parser);
        } else {
          object.set(field, parser.readValueAsTree());
        }
      }
      if (!wrapper) {
        JsonGraphs.Origin origin =
            new JsonGraphs.Origin(place, reading.id(""), reading.options(), reading.notes());
        reading.emitParsed(new JsonRecord(() -> object, origin));
      }
    }
  }
}
