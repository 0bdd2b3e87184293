package io.kindred.storage.graph.read.attributed;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Entities;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** GML: keys with numbers, strings and bracketed lists. Nodes need an id, but no label. */
public final class GmlFormat implements GraphFormat {
  private static final Pattern START = Pattern.compile("(?im)(?:^|\")\\h*+graph\\s*+\\[");

  /** What NetworkX writes before the only member of a list. */
  private static final String LIST_START = "_networkx_list_start";

  @Override
  public String name() {
    return "gml";
  }

  @Override
  public List<String> extensions() {
    return List.of("gml");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return sample.firstLine().matches("(?i)(?:graph|creator|version|comment)\\b.*")
        && START.matcher(sample.text()).find();
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      new Parser(text, reading).readFile();
    }
  }

  private record Parser(Text text, Reading reading) {
    void readFile() {
      while (skipSpace() != Text.END) {
        text.startRecord();
        String key = readKey();
        if (key.equalsIgnoreCase("graph") && skipSpace() == '[') {
          readGraph().emit(reading);
        } else {
          readValue(key, new HashMap<>(), 0);
        }
      }
    }

    private AttributedGraph readGraph() {
      text.read();
      AttributedGraph graph = new AttributedGraph(text.place(), reading.options());
      while (!closesList()) {
        String key = readKey();
        String place = text.place();
        String kind = key.toLowerCase(Locale.ROOT);
        Map<String, Object> values = new LinkedHashMap<>();
        readValue(kind.equals("node") || kind.equals("edge") ? "" : key, values, 0);
        Map<String, String> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        values.forEach((name, value) -> fields.put(name, asLabel(value)));
        switch (kind) {
          case "node" -> graph.addNode(fields.remove("id"), fields, place);
          case "edge" ->
              graph.addEdge(
                  new AttributedGraph.Ends(fields.remove("source"), fields.remove("target"), null),
                  fields,
                  place);
          case "directed" -> graph.setDirection(fields.get(key), place);
          case "multigraph" -> graph.setMultigraph("1".equals(fields.get(key)));
          default -> values.forEach(graph::putMetadata);
        }
      }
      graph.ignoreLabelsThatRepeatIds();
      graph.takeDistinctLabelsAsNames();
      return graph;
    }

    private static String asLabel(Object value) {
      return value instanceof Double ? Values.canonicalNumber(value.toString()) : value.toString();
    }

    /** Stores a value under its key, and a list's values under dotted keys. */
    private void readValue(String key, Map<String, Object> values, int depth) {
      int first = skipSpace();
      if (first == '[') {
        text.read();
        Limits.checkNesting(depth + 1, text);
        while (!closesList()) {
          String inner = readKey();
          readValue(key.isEmpty() ? inner : key + "." + inner, values, depth + 1);
        }
      } else if (first == '"') {
        put(key, readString(), values);
      } else {
        String word = readWord();
        if (word.isEmpty()) {
          throw text.error(first == Text.END ? "the file ends early" : "a key has no value");
        }
        put(key, Values.typed(word), values);
      }
    }

    /** A key that repeats within a node or an edge makes a list. */
    private void put(String key, Object value, Map<String, Object> values) {
      Object earlier = values.get(key);
      boolean lists =
          earlier != null
              && !earlier.equals(LIST_START)
              && !key.contains(".")
              && !reading.options().verbatim();
      values.put(
          key,
          lists ? asLabel(requireNonNull(earlier)) + LabelLists.SEPARATOR + asLabel(value) : value);
    }

    private boolean closesList() {
      int next = skipSpace();
      if (next == Text.END) {
        throw text.error("the file ends before a closing ]");
      }
      return next == ']' && text.read() == ']';
    }

    private String readKey() {
      String key = readWord();
      if (key.isEmpty() || key.length() > 254 || !Character.isJavaIdentifierStart(key.charAt(0))) {
        String found = key.isEmpty() ? Character.toString(text.read()) : key;
        throw text.error("expected a key such as node or edge, but found " + Words.quote(found));
      }
      return key;
    }

    private String readWord() {
      StringBuilder word = new StringBuilder();
      for (int c; (c = text.peek()) != Text.END && !Words.isSpace(c) && "[]\"".indexOf(c) < 0; ) {
        word.append((char) text.read());
      }
      return word.toString();
    }

    private String readString() {
      text.read();
      String start = text.place();
      StringBuilder string = new StringBuilder();
      for (int c; (c = text.read()) != '"'; string.append((char) c)) {
        if (c == Text.END) {
          throw new InputException(start, "a quote opens here and is not closed");
        }
      }
      String written = string.toString();
      return Words.clean(
          reading.options().verbatim() ? Entities.decodeXml(written) : Entities.decode(written));
    }

    /** Passes spaces and comments, and returns the next character unread. */
    private int skipSpace() {
      while (Words.isSpace(text.peek()) || text.peek() == '#') {
        if (text.read() == '#') {
          text.readLine();
        }
      }
      return text.peek();
    }
  }
}
