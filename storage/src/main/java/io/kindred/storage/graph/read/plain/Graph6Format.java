package io.kindred.storage.graph.read.plain;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.SmilesText;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.regex.Pattern;

/** nauty's graph6, sparse6 and digraph6: one unlabelled graph a line, six bits a character. */
public final class Graph6Format implements GraphFormat {
  private static final int BIAS = 63;
  private static final int BITS = 6;
  private static final Pattern HEADER = Pattern.compile("^>>(?:graph|sparse|digraph)6<<");

  @Override
  public String name() {
    return "graph6";
  }

  @Override
  public List<String> extensions() {
    return List.of("g6", "s6", "d6", "sparse6", "digraph6");
  }

  @Override
  public boolean recognizes(Sample sample) {
    if (HEADER.matcher(sample.firstLine()).find() || sample.hasExtension("g6", "s6", "d6")) {
      return true;
    }
    // "CC" is a graph of four nodes and also ethane; without a hint, it is ethane.
    List<String> lines = sample.lines();
    return 10 * lines.stream().filter(Graph6Format::isGraph).count() >= 9L * lines.size()
        && lines.stream().anyMatch(line -> !SmilesText.isPlausible(line));
  }

  private static boolean isGraph(String line) {
    try {
      return decode(line, "").nodeCount() > 1;
    } catch (InputException other) {
      return false;
    }
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      for (String line; (line = text.readContentLine()) != null; ) {
        String code = HEADER.matcher(line).replaceFirst("");
        String id = reading.id("");
        String place = text.place();
        if (!code.isEmpty()) {
          reading.emit(() -> decode(code, place).toRecord(id));
        }
      }
    }
  }

  private static Decoding decode(String line, String place) {
    char kind = line.charAt(0);
    if (kind == ';') {
      throw new InputException(place, "incremental sparse6 is not read; expand it with copyg -s");
    }
    Decoding decoding = new Decoding(line, place, kind == '&');
    if (kind == ':') {
      decoding.readEdgeList();
    } else {
      decoding.readMatrix();
    }
    return decoding;
  }

  /** One line's bits, and the graph that they have given so far. */
  private static final class Decoding {
    private final String line;
    private final String place;
    private final boolean directed;
    private final Graph.Builder graph;
    private final int nodes;
    private long bit;
    private int edges;

    Decoding(String line, String place, boolean directed) {
      this.line = line;
      this.place = place;
      this.directed = directed;
      this.graph = directed ? Graph.directed() : Graph.undirected();
      this.bit = directed || line.charAt(0) == ':' ? BITS : 0;
      long size = take(BITS);
      if (size == BIAS) {
        size = take(BITS);
        size = size == BIAS ? take(6 * BITS) : (size << (2 * BITS)) | take(2 * BITS);
      }
      Limits.checkGraphSize(size, place);
      this.nodes = (int) size;
      for (int node = 0; node < nodes; node++) {
        graph.addNode("");
      }
    }

    int nodeCount() {
      return nodes;
    }

    private long remaining() {
      return (long) line.length() * BITS - bit;
    }

    private long take(int count) {
      long value = 0;
      for (int i = 0; i < count; i++, bit++) {
        int group = remaining() > 0 ? line.charAt((int) (bit / BITS)) - BIAS : -1;
        if (group < 0 || group > BIAS) {
          throw new InputException(place, Words.quote(line) + " is not graph6 or sparse6");
        }
        value = value << 1 | (group >> (BITS - 1 - bit % BITS) & 1);
      }
      return value;
    }

    void readMatrix() {
      long needed = directed ? (long) nodes * nodes : (long) nodes * (nodes - 1) / 2;
      if (remaining() < needed || remaining() >= needed + BITS) {
        throw new InputException(
            place, Words.quote(line) + " has the wrong length for graph6 of " + nodes + " nodes");
      }
      for (int row = 0; row < nodes; row++) {
        for (int column = 0; column < (directed ? nodes : row); column++) {
          if (take(1) == 1) {
            addEdge(row, column);
          }
        }
      }
      if (take((int) remaining()) != 0) {
        throw new InputException(place, Words.quote(line) + " has stray bits after its matrix");
      }
    }

    void readEdgeList() {
      int width = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(nodes - 1, 0));
      long current = 0;
      while (remaining() > width) {
        current += take(1);
        long other = take(width);
        if (other > current) {
          current = other;
        } else if (current < nodes) {
          addEdge((int) other, (int) current);
        }
      }
    }

    private void addEdge(int source, int target) {
      Limits.checkGraphSize((long) nodes + ++edges, place);
      graph.addEdge(source, target, "");
    }

    GraphRecord toRecord(String id) {
      return new GraphRecord(id, place, graph.build(), Metadata.EMPTY, nodes, edges);
    }
  }
}
