package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.table.CellSplitter;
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
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pajek's networks, also those of a project file. A vertex's label there is its name. */
public final class PajekFormat implements GraphFormat {
  private static final Pattern START = Pattern.compile("(?i)\\*(?:vertices\\s++\\d|network\\b)");
  private static final Pattern SHAPE =
      Pattern.compile("(?i)ellipse|box|diamond|triangle|cross|empty|house|man|woman");

  @Override
  public String name() {
    return "pajek";
  }

  @Override
  public List<String> extensions() {
    return List.of("net", "paj");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return START.matcher(sample.firstLine()).lookingAt();
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      new Parser(text, reading).read();
    }
  }

  private static final class Parser {
    private final Text text;
    private final Reading reading;
    private @Nullable AttributedGraph graph;
    private String title = "";
    private String section = "";
    private String relation = "";
    private boolean skipping;
    private int vertices;

    /** The vertices of a two-mode network's first mode, which are the rows of its matrix. */
    private int firstMode;

    private int row;

    Parser(Text text, Reading reading) {
      this.text = text;
      this.reading = reading;
    }

    void read() {
      for (String line; (line = text.readContentLine()) != null; ) {
        List<String> words = CellSplitter.split(line, CellSplitter.SPACES);
        if (line.startsWith("*")) {
          open(words);
        } else if (graph != null) {
          readLine(graph, words);
        } else if (!skipping) {
          throw text.error("expected *Vertices, but found " + Words.quote(line));
        }
      }
      finish();
    }

    private void open(List<String> words) {
      section = words.get(0).toLowerCase(Locale.ROOT);
      switch (section) {
        case "*network" -> {
          finish();
          skipping = false;
          title = String.join(" ", words.subList(1, words.size()));
        }
        case "*vertices" -> {
          if (!skipping) {
            start(words);
          }
        }
        case "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix" -> {
          // As in *Arcs :2 "likes".
          boolean related = words.size() > 1 && words.get(1).startsWith(":");
          relation = related ? words.get(words.size() - 1).replaceFirst("^:", "") : "";
          row = 0;
        }
        case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy" -> {
          finish();
          skipping = true;
          reading
              .notes()
              .add("partitions, vectors and other lists beside the networks are left out");
        }
        default -> throw text.error("Pajek has no section " + Words.quote(words.get(0)));
      }
    }

    private void start(List<String> words) {
      finish();
      vertices = text.number(words.size() > 1 ? words.get(1) : "", 0, Integer.MAX_VALUE);
      firstMode = words.size() > 2 ? text.number(words.get(2), 0, vertices) : 0;
      Limits.checkGraphSize(vertices, text.place());
      AttributedGraph network = new AttributedGraph(text.place(), reading.options());
      network.offerName(title.equals("NetworkX") ? "" : title);
      title = "";
      IntStream.rangeClosed(1, vertices).forEach(n -> network.declareNode(Integer.toString(n)));
      graph = network;
    }

    private void finish() {
      if (graph != null) {
        graph.emit(reading);
        graph = null;
      }
    }

    private void readLine(AttributedGraph network, List<String> words) {
      switch (section) {
        case "*vertices" -> {
          String id = vertex(words.get(0));
          Map<String, String> attributes = attributes(words, 2, List.of("x", "y", "z"), true);
          if (words.size() > 1) {
            network.nameNode(id, words.get(1));
            attributes.put(LabelChoice.ID, words.get(1));
          }
          network.putNode(id, attributes);
        }
        case "*arcs", "*edges" -> {
          if (words.size() < 2) {
            throw text.error("an edge needs two vertices, as in '1 2'");
          }
          addEdge(
              network, words.get(0), words.get(1), attributes(words, 2, List.of("weight"), false));
        }
        case "*matrix" -> readRow(network, words);
        default ->
            words.stream()
                .skip(1)
                .forEach(to -> addEdge(network, words.get(0), to, new HashMap<>()));
      }
    }

    private void readRow(AttributedGraph network, List<String> words) {
      if (words.size() != vertices - firstMode) {
        throw text.error(
            "expected a row of %d numbers, but found %d"
                .formatted(vertices - firstMode, words.size()));
      }
      row++;
      for (int column = 0; column < words.size(); column++) {
        Number weight = Values.number(words.get(column));
        if (weight == null) {
          throw text.error(Words.quote(words.get(column)) + " is not a number");
        } else if (weight.doubleValue() != 0) {
          addEdge(
              network,
              Integer.toString(row),
              Integer.toString(firstMode + column + 1),
              new HashMap<>(Map.of("weight", Values.canonicalNumber(words.get(column)))));
        }
      }
    }

    private void addEdge(
        AttributedGraph network, String from, String to, Map<String, String> attributes) {
      if (!relation.isEmpty()) {
        attributes.putIfAbsent(LabelChoice.LABEL, relation);
      }
      network.addEdge(
          new AttributedGraph.Ends(vertex(from), vertex(to), !section.startsWith("*edges")),
          attributes,
          text.place());
    }

    /** Up to so many numbers, for a vertex perhaps a shape, and then pairs of a key and a value. */
    private static Map<String, String> attributes(
        List<String> words, int from, List<String> numbers, boolean shaped) {
      Map<String, String> attributes = new LinkedHashMap<>();
      int at = from;
      for (;
          at < words.size() && at - from < numbers.size() && Values.number(words.get(at)) != null;
          at++) {
        attributes.put(numbers.get(at - from), Values.canonicalNumber(words.get(at)));
      }
      if (shaped
          && at < words.size()
          && (SHAPE.matcher(words.get(at)).matches() || (words.size() - at) % 2 == 1)) {
        attributes.put("shape", words.get(at++));
      }
      for (; at + 1 < words.size(); at += 2) {
        attributes.put(
            words.get(at).equals("l") ? LabelChoice.LABEL : words.get(at), words.get(at + 1));
      }
      return attributes;
    }

    private String vertex(String word) {
      return Integer.toString(text.number(word, 1, vertices));
    }
  }
}
