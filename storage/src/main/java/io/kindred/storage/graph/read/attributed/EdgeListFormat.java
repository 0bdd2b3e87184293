package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Lookalikes;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One edge a line. Nodes are numbered as they appear; a lone name is a lone node. */
public final class EdgeListFormat implements GraphFormat {

  @Override
  public String name() {
    return "edgelist";
  }

  @Override
  public List<String> extensions() {
    return List.of("edgelist", "edges", "el", "cites", "ncol");
  }

  @Override
  public boolean recognizes(Sample sample) {
    List<String> lines = sample.lines();
    EdgeColumns columns = EdgeColumns.of(lines);
    if (columns.hasHeader()) {
      return true;
    }
    // A tokenizer's merges are pairs of words.
    if (sample.text().startsWith("%%")
        || sample.text().startsWith("#version")
        || Lookalikes.ofEdgeLists(sample).isPresent()) {
      return false;
    }
    Set<String> sources = new HashSet<>();
    Set<String> targets = new HashSet<>();
    Set<Integer> widths = new HashSet<>();
    int numbered = 0;
    for (String line : lines) {
      List<String> cells = columns.cells(line);
      if (cells.size() > 1) {
        widths.add(cells.size());
        sources.add(cells.get(0));
        targets.add(cells.get(1));
        numbered += Words.isDigits(cells.get(0)) && Words.isDigits(cells.get(1)) ? 1 : 0;
      }
    }
    if (widths.isEmpty() || Collections.max(widths) > EdgeListing.MOST_UNNAMED_COLUMNS) {
      return false;
    }

    if (numbered > 0 && startsWithNumber(sample.firstLine())) {
      return 10 * numbered >= 8 * lines.size();
    }
    // Pairs of names are edges if the names recur on both sides.
    return numbered == 0
        && widths.size() == 1
        && sources.stream()
            .noneMatch(
                name -> Values.number(name) instanceof Double real && real != Math.rint(real))
        && !Collections.disjoint(sources, targets)
        && lines.stream()
            .noneMatch(line -> line.matches(".*(?:: |[=<{\\[]).*") && !line.endsWith("}"))
        && !sample.hasExtension("md", "py", "json", "yaml", "yml");
  }

  private static boolean startsWithNumber(String line) {
    return line.matches("\"?\\d.*");
  }

  @Override
  public void read(Reading reading) {
    Sample sample = Sample.of(reading.source(), reading.options());
    if (sample.text().startsWith("%%MatrixMarket")) {
      throw new InputException(
          reading.source().name(),
          "this is Matrix Market, whose first entry is no edge; use --format mtx");
    }
    boolean ofTriples = !reading.options().verbatim() && TriplesFormat.holdsTriples(sample);
    new EdgeTable(reading, EdgeColumns.of(sample.lines()), ofTriples).read();
  }
}
