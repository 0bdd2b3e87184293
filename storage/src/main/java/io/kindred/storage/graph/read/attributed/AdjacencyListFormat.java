package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Lookalikes;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One graph, with a node and then its neighbours on each line, as NetworkX's write_adjlist has it.
 */
public final class AdjacencyListFormat implements GraphFormat {
  private static final Pattern COLON = Pattern.compile("^([^\\s,:]++)\\s*+:(?=\\s|$)");

  @Override
  public String name() {
    return "adjlist";
  }

  @Override
  public List<String> extensions() {
    return List.of("adjlist", "adj");
  }

  /** Every node starts one line, and the lines differ in length as those of edges would not. */
  @Override
  public boolean recognizes(Sample sample) {
    if (Lookalikes.ofEdgeLists(sample).isPresent()) {
      return false;
    } else if (sample.hasExtension("adjlist") && !sample.options().verbatim()) {
      return true;
    }
    Set<String> heads = new HashSet<>();
    Set<String> neighbours = new HashSet<>();
    Set<Integer> widths = new HashSet<>();
    for (String line : sample.wholeLines()) {
      List<String> names = names(line);
      if (!names.isEmpty()) {
        if (!heads.add(names.get(0))) {
          return false;
        }
        neighbours.addAll(names.subList(1, names.size()));
        widths.add(names.size());
      }
    }
    int widest = widths.stream().max(Integer::compare).orElse(0);
    boolean couldBeEdges = widest <= EdgeListing.MOST_UNNAMED_COLUMNS;
    if (widest < 3 || (couldBeEdges && sample.options().verbatim())) {
      return false;
    }
    boolean byNetworkX = sample.text().lines().limit(3).anyMatch(line -> line.startsWith("# GMT "));
    return sample.isWhole()
        ? heads.containsAll(neighbours)
            && (widths.size() > 1 || byNetworkX || COLON.matcher(sample.firstLine()).find())
        : widths.size() > 2
            && (byNetworkX
                || Stream.concat(heads.stream(), neighbours.stream()).allMatch(Words::isDigits));
  }

  private static List<String> names(String line) {
    int comment = line.indexOf(" #");
    String plain =
        COLON.matcher(comment < 0 ? line : line.substring(0, comment)).replaceFirst("$1 ");
    return Words.split(plain.replace(',', ' ').replace(';', ' '), Integer.MAX_VALUE);
  }

  @Override
  public void read(Reading reading) {
    Lookalikes.refuse(Sample.of(reading.source(), reading.options()));
    try (Text text = reading.openText()) {
      AttributedGraph graph = new AttributedGraph(text.place(1), reading.options());
      for (String line; (line = text.readContentLine()) != null; ) {
        List<String> names = names(line);
        names.stream().limit(1).forEach(graph::declareNode);
        names.stream().skip(1).forEach(other -> graph.connect(names.get(0), other, Map.of()));
      }
      if (!reading.options().values().containsKey(ReadOption.DIRECTED)) {
        reading
            .notes()
            .add(
                "an adjacency list states no direction and was read as undirected; see --directed");
      }
      graph.emitUnlessEmpty(reading);
    }
  }
}
