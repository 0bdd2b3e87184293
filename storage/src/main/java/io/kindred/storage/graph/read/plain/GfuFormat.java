package io.kindred.storage.graph.read.plain;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files of RI and GRAPES. A graph is {@code #name}, the number of nodes, each node's label, the
 * number of edges, and each edge's two nodes from 0, perhaps with a label.
 */
public final class GfuFormat implements GraphFormat {
  /** Such as GRAPES gives to every one of its queries. */
  private static final Pattern PLACEHOLDER_NAME = Pattern.compile("(?i)qgen|query|data|graph");

  @Override
  public String name() {
    return "gfu";
  }

  @Override
  public List<String> extensions() {
    return List.of("gfu", "gfd", "geu", "ged");
  }

  @Override
  public boolean recognizes(Sample sample) {
    List<String> lines = sample.lines();
    boolean named =
        sample
            .text()
            .lines()
            .map(Words::clean)
            .filter(line -> !line.isEmpty() && !Words.isFence(line))
            .findFirst()
            .orElse("")
            .startsWith("#");
    if (!named || lines.size() < 3 || !lines.get(0).matches("[1-9]\\d{0,8}")) {
      return false;
    }
    int edgeCount = Integer.parseInt(lines.get(0)) + 1;
    List<String> all = sample.wholeLines();
    return all.stream().limit(edgeCount).allMatch(line -> Words.split(line, 2).size() == 1)
        && (edgeCount >= all.size() ? !sample.isWhole() : Words.isDigits(all.get(edgeCount)))
        && (edgeCount + 1 >= all.size()
            || all.get(edgeCount).equals("0")
            || all.get(edgeCount + 1).matches("\\d++\\s++\\d++.*"));
  }

  @Override
  public void read(Reading reading) {
    Sample sample = Sample.of(reading.source(), reading.options());
    boolean directed =
        sample.hasExtension("gfd", "ged")
            || (!sample.hasExtension("gfu", "geu") && reading.options().directed());
    try (Text text = reading.openText()) {
      String name = null;
      boolean lost = false;
      for (String line; (line = next(text)) != null; ) {
        if (line.startsWith("#")) {
          name = Words.clean(line.substring(1));
        } else if (name != null) {
          lost = !readGraph(reading, text, name, line, directed);
          name = null;
        } else if (!lost && !Words.isComment(line)) {
          reading.reject(
              text.place(), "expected '#' and a graph's name, but found " + Words.quote(line));
          lost = true;
        }
      }
    }
  }

  /** Emits the graph or its fault, and says whether it was sound. */
  private static boolean readGraph(
      Reading reading, Text text, String name, String count, boolean directed) {
    String place = text.place();
    GraphRecord record;
    try {
      Graph.Builder graph = directed ? Graph.directed() : Graph.undirected();
      int nodes = text.number(count, 0, Integer.MAX_VALUE);
      Limits.checkGraphSize(nodes, place);
      for (int node = 0; node < nodes; node++) {
        graph.addNode(inGraph(text, "a node's label"));
      }
      int edges = text.number(inGraph(text, "the number of edges"), 0, Integer.MAX_VALUE);
      Limits.checkGraphSize((long) nodes + edges, place);
      for (int edge = 0; edge < edges; edge++) {
        List<String> words = Words.split(inGraph(text, "an edge"), 3);
        if (words.size() < 2) {
          throw text.error("an edge needs two nodes, as in '0 1'");
        }
        graph.addEdge(
            text.number(words.get(0), 0, nodes - 1),
            text.number(words.get(1), 0, nodes - 1),
            words.size() > 2 ? words.get(2) : "");
      }
      record =
          new GraphRecord(
              reading.id(PLACEHOLDER_NAME.matcher(name).matches() ? "" : name),
              place,
              graph.build(),
              Metadata.EMPTY,
              nodes,
              edges);
    } catch (InputException fault) {
      reading.emit(PendingRecord.failed(fault));
      return false;
    }
    if (record.graph().edgeCount() < record.writtenEdges()) {
      reading.notes().add(Reading.MERGED_EDGES);
    }
    reading.emit(() -> record);
    return true;
  }

  /** The next line, unless it starts the next graph, which then stays unread. */
  private static String inGraph(Text text, String expected) {
    while (Words.isSpace(text.peek())) {
      text.read();
    }
    String line = text.peek() == '#' ? null : next(text);
    if (line == null) {
      throw text.error("expected " + expected + ", but the graph ends");
    }
    return line;
  }

  private static @Nullable String next(Text text) {
    String line;
    do {
      text.startRecord();
      line = text.readLine();
    } while (line != null && Words.clean(line).isEmpty());
    return line == null ? null : Words.clean(line);
  }
}
