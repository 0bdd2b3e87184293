package io.kindred.storage.graph.read.plain;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A TUDataset collection: one list of edges for all graphs, a file that gives each node's graph,
 * and optional files of labels. Nodes and graphs are numbered from 1.
 */
public final class TuFormat implements GraphFormat {
  /** The files refer to one another by line, so a collection is held whole, as numbers. */
  private static final long MOST_NUMBERS = 16L * Limits.GRAPH_ELEMENTS;

  @Override
  public String name() {
    return "tu";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    return TuFiles.edgeFileOf(sample.source()).isPresent();
  }

  @Override
  public void read(Reading reading) {
    Source edgeFile = required(reading, TuFiles.EDGES);
    int[] graphOfNode = numbers(reading, required(reading, TuFiles.INDICATOR), 1, MOST_NUMBERS);
    int[] ends = numbers(reading, edgeFile, 2, graphOfNode.length);
    int[] graphOfEdge = new int[ends.length / 2];
    for (int edge = 0; edge < graphOfEdge.length; edge++) {
      graphOfEdge[edge] = graphOfNode[ends[2 * edge]];
      if (graphOfEdge[edge] != graphOfNode[ends[2 * edge + 1]]) {
        throw new InputException(edgeFile.name() + ":" + (edge + 1), "the edge joins two graphs");
      }
    }
    int graphs = Arrays.stream(graphOfNode).max().orElse(-1) + 1;
    if (graphs > 2L * graphOfNode.length) {
      throw new InputException(edgeFile.name(), "the graph indicator skips most graph numbers");
    }
    Groups nodes = new Groups(graphOfNode, graphs);
    Groups edges = new Groups(graphOfEdge, graphs);
    TuColumn nodeLabels = TuColumn.read(reading, "node_labels", graphOfNode.length);
    TuColumn edgeLabels = TuColumn.read(reading, "edge_labels", graphOfEdge.length);
    TuColumn graphLabels = TuColumn.read(reading, "graph_labels", graphs);
    TuColumn graphAttributes = TuColumn.read(reading, "graph_attributes", graphs);
    boolean featured = !ReadOptions.NONE.equals(reading.options().featureColumn());
    TuColumn nodeAttributes =
        featured ? TuColumn.read(reading, "node_attributes", graphOfNode.length) : TuColumn.ABSENT;
    if (TuFiles.part(reading.source(), "edge_attributes").isPresent()) {
      reading.notes().add("numeric edge attributes are left out; labels are kept");
    }

    String name = TuFiles.collectionName(edgeFile).orElseThrow();
    int[] localNode = new int[graphOfNode.length];
    for (int number = 0; number < graphs; number++) {
      Graph.Builder builder = reading.newGraph();
      int[] ownNodes = nodes.members(number);
      int[] ownEdges = edges.members(number);
      String place = edgeFile.name() + ":" + (ownEdges.length == 0 ? 1 : ownEdges[0] + 1);
      Limits.checkGraphSize((long) ownNodes.length + ownEdges.length, place);
      for (int node : ownNodes) {
        localNode[node] = builder.addNode(nodeLabels.get(node));
      }
      for (int edge : ownEdges) {
        builder.addEdge(
            localNode[ends[2 * edge]], localNode[ends[2 * edge + 1]], edgeLabels.get(edge));
      }
      Map<String, @Nullable Object> values = new LinkedHashMap<>();
      values.put("label", graphLabels.typed(number));
      values.put("attributes", graphAttributes.typed(number));
      String id = name + ":" + (number + 1);
      Metadata metadata = Metadata.of(values);
      Graph bare = builder.build();
      // The format spells an undirected edge as two lines, so lines are not what it counts.
      reading.emit(
          () -> {
            Graph graph =
                NodeFeatures.attach(
                    bare, nodeAttributes.numbers(ownNodes).features(reading.options(), place));
            return new GraphRecord(
                id, place, graph, metadata, graph.nodeCount(), graph.edgeCount());
          },
          Limits.ELEMENT_CHARACTERS * ((long) ownNodes.length + ownEdges.length));
    }
  }

  private static Source required(Reading reading, String part) {
    return TuFiles.part(reading.source(), part)
        .orElseThrow(
            () ->
                new InputException(
                    reading.source().name(),
                    "a TU collection needs NAME_" + part + ".txt beside this file"));
  }

  /** Reads lines of {@code perLine} numbers from 1 to {@code most}, and counts them from 0. */
  private static int[] numbers(Reading reading, Source source, int perLine, long most) {
    IntStream.Builder numbers = IntStream.builder();
    long count = 0;
    try (Text text = Text.open(source, reading.options(), reading.notes())) {
      for (String line; (line = text.readContentLine()) != null; ) {
        List<String> words = Words.split(line.replace(',', ' ').replace(';', ' '), perLine + 1);
        if (words.size() != perLine) {
          throw text.error("expected " + perLine + " number(s), but found " + Words.quote(line));
        }
        for (String word : words) {
          numbers.add(text.number(word, 1, (int) most) - 1);
        }
        count += perLine;
        if (count > MOST_NUMBERS) {
          throw text.error("the file has over " + MOST_NUMBERS + " numbers" + Limits.MORE_MEMORY);
        }
      }
    }
    return numbers.build().toArray();
  }

  /** Positions sorted by the group that each belongs to. */
  private static final class Groups {
    private final int[] starts;
    private final int[] members;

    Groups(int[] groupOf, int groups) {
      starts = new int[groups + 1];
      for (int group : groupOf) {
        starts[group + 1]++;
      }
      for (int group = 0; group < groups; group++) {
        starts[group + 1] += starts[group];
      }
      int[] next = starts.clone();
      members = new int[groupOf.length];
      for (int position = 0; position < groupOf.length; position++) {
        members[next[groupOf[position]]++] = position;
      }
    }

    int[] members(int group) {
      return Arrays.copyOfRange(members, starts[group], starts[group + 1]);
    }
  }
}
