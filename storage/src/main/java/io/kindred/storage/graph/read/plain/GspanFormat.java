package io.kindred.storage.graph.read.plain;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Lookalikes;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * gSpan's lines: {@code t # id}, {@code v node label}, {@code e node node label}. The {@code
 * .graph} files of subgraph matchers start with {@code t nodes edges}, and end each {@code v} line
 * with the node's degree.
 */
public final class GspanFormat implements GraphFormat {
  private static final Pattern COUNTS = Pattern.compile("[tT]\\s++(\\d{1,9})\\s++(\\d{1,9})");
  private static final String END_OF_FILE = "-1";

  @Override
  public String name() {
    return "gspan";
  }

  @Override
  public List<String> extensions() {
    return List.of("gspan", "lg", "graph");
  }

  @Override
  public boolean recognizes(Sample sample) {
    List<String> lines = sample.lines();
    for (int i = 0; i + 1 < lines.size() && i < 4; i++) {
      if (kind(lines.get(i)) == 't' && kind(lines.get(i + 1)) == 'v') {
        return true;
      }
    }
    return lines.size() > 1
        && kind(lines.get(0)) == 'v'
        && kind(lines.get(1)) == 'v'
        && lines.stream().anyMatch(line -> kind(line) == 'e');
  }

  /** The line's first word if that is one letter, else a space. */
  private static char kind(String line) {
    boolean letter = line.length() == 1 || Words.isSpace(line.charAt(1)) || line.startsWith("t#");
    return letter ? Character.toLowerCase(line.charAt(0)) : ' ';
  }

  @Override
  public void read(Reading reading) {
    Lookalikes.refuse(Sample.of(reading.source(), reading.options()));
    try (Text text = reading.openText()) {
      Block block = null;
      for (String line; (line = text.readContentLine()) != null; ) {
        char kind = kind(line);
        if (kind == 't') {
          if (block != null) {
            PendingRecord record = block.finish();
            block = null; // It takes more room than its graph, which is indexed meanwhile.
            reading.emit(record);
          }
          String name = nameIn(line);
          block = name.equals(END_OF_FILE) ? null : new Block(reading, name, line, text.place());
        } else if (block != null) {
          block.add(line, text);
        } else if (kind == 'v' || kind == 'e') {
          block = new Block(reading, "", "", text.place());
          block.add(line, text);
        } else {
          reading.notes().add("line " + text.line() + " belongs to no graph and was passed over");
        }
      }
      if (block != null) {
        PendingRecord last = block.finish();
        block = null;
        reading.emit(last);
      }
    }
  }

  /** Miners append the support, as in {@code t # 3 * 120}; matchers write {@code t 3 25}. */
  private static String nameIn(String line) {
    String rest = Words.clean(line.substring(1));
    if (!rest.startsWith("#")) {
      return rest.substring(0, Words.endOfWord(rest, 0));
    }
    int support = rest.indexOf(" * ");
    return Words.clean(rest.substring(1, support < 0 ? rest.length() : support));
  }

  /** The lines of one graph, up to its first fault. */
  private static final class Block {
    private final Reading reading;
    private final String name;
    private final Matcher counts;
    private final String place;
    private final Graph.Builder graph;
    private final Map<String, Integer> nodes = new HashMap<>();
    private int edges;
    private boolean listsDegrees;
    private @Nullable InputException fault;

    Block(Reading reading, String name, String title, String place) {
      this.reading = reading;
      this.name = name;
      this.counts = COUNTS.matcher(title);
      this.place = place;
      this.graph = reading.newGraph();
    }

    void add(String line, Text text) {
      if (fault != null) {
        return;
      }
      try {
        Limits.checkGraphSize(nodes.size() + edges + 1L, place);
        switch (kind(line)) {
          case 'v' -> addNode(Words.split(line, 3), text);
          case 'e' -> addEdge(Words.split(line, 4), text);
          case 'x' -> reading.notes().add("lists of occurrences ('x' lines) are left out");
          default -> throw text.error("expected a t, v or e line, but found " + Words.quote(line));
        }
      } catch (InputException e) {
        fault = e;
      }
    }

    private void addNode(List<String> words, Text text) {
      if (words.size() < 2) {
        throw text.error("a node needs a number, as in 'v 0 C'");
      }
      String label = words.size() > 2 ? words.get(2) : "";
      if (nodes.isEmpty() || listsDegrees) {
        List<String> parts = Words.split(label, 2);
        boolean withDegree = parts.size() == 2 && Words.isDigits(parts.get(1));
        if (listsDegrees && !withDegree) {
          throw text.error("expected a node's number, label and degree, as on the lines before");
        }
        listsDegrees =
            withDegree
                && counts.matches()
                && !reading.options().verbatim()
                && !counts.group(1).equals("0");
        label = listsDegrees ? parts.get(0) : label;
      }
      int node = graph.addNode(label, words.get(1));
      if (nodes.put(words.get(1), node) != null) {
        throw text.error("node " + Words.quote(words.get(1)) + " is declared twice");
      }
    }

    private void addEdge(List<String> words, Text text) {
      if (words.size() < 3) {
        throw text.error("an edge needs two nodes, as in 'e 0 1 label'");
      }
      String label = words.size() > 3 ? words.get(3) : "";
      graph.addEdge(node(words.get(1), text), node(words.get(2), text), label);
      edges++;
    }

    private int node(String name, Text text) {
      Integer node = nodes.get(name);
      if (node == null) {
        throw text.error("the edge names node " + Words.quote(name) + ", which is not declared");
      }
      return node;
    }

    PendingRecord finish() {
      if (fault == null
          && listsDegrees
          && !(counts.group(1).equals(Integer.toString(nodes.size()))
              && counts.group(2).equals(Integer.toString(edges)))) {
        fault =
            new InputException(
                place,
                "the t line counts %s nodes and %s edges, but %d and %d follow"
                    .formatted(counts.group(1), counts.group(2), nodes.size(), edges));
      }
      if (fault != null) {
        return PendingRecord.failed(fault);
      }
      Graph built = graph.build();
      if (built.edgeCount() < edges) {
        reading.notes().add(Reading.MERGED_EDGES);
      }
      GraphRecord record =
          new GraphRecord(
              reading.id(listsDegrees ? "" : name),
              place,
              built,
              Metadata.EMPTY,
              nodes.size(),
              edges);
      return () -> record;
    }
  }
}
