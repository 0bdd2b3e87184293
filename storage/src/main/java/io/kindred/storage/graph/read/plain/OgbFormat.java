package io.kindred.storage.graph.read.plain;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.NumberRows;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.table.CellSplitter;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A data set in the raw layout of the Open Graph Benchmark. Two files count each graph's nodes and
 * edges, and the others list all graphs' rows one after another, with nodes from 0 in each graph.
 */
public final class OgbFormat implements GraphFormat {
  @Override
  public String name() {
    return "ogb";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    return OgbFiles.edgeFileOf(sample.source()).isPresent();
  }

  @Override
  public void read(Reading reading) {
    if (OgbFiles.part(reading.source(), OgbFiles.NODE_COUNTS).isEmpty()) {
      throw new InputException(
          reading.source().name(),
          "an OGB data set needs num-node-list.csv.gz beside this file; those with several types of node, which lack it, are not read");
    }
    try (Parts parts = new Parts(reading)) {
      parts.open();
      parts.readGraphs();
    }
    if (!reading.options().values().containsKey(ReadOption.DIRECTED)) {
      reading
          .notes()
          .add("OGB's files state no direction and were read as undirected; see --directed");
    }
  }

  /** The data set's files, read side by side. */
  private static final class Parts implements AutoCloseable {
    private final Reading reading;
    private final Map<String, Text> files = new LinkedHashMap<>();

    Parts(Reading reading) {
      this.reading = reading;
    }

    void open() {
      for (String part : OgbFiles.PARTS) {
        OgbFiles.part(reading.source(), part)
            .ifPresent(
                file -> files.put(part, Text.open(file, reading.options(), reading.notes())));
      }
      if (files.containsKey("node-label")) {
        requireNonNull(files.remove("node-label")).close();
        reading
            .notes()
            .add(
                "the nodes' targets in node-label.csv are left out; train takes them with --node-labels");
      }
    }

    void readGraphs() {
      Text counts = file(OgbFiles.NODE_COUNTS);
      String name = dataSetName();
      int number = 0;
      for (String line; (line = counts.readContentLine()) != null; number++) {
        int nodes = counts.number(line, 0, Integer.MAX_VALUE);
        int edges =
            file(OgbFiles.EDGE_COUNTS)
                .number(row(OgbFiles.EDGE_COUNTS).get(0), 0, Integer.MAX_VALUE);
        Metadata metadata = target();
        String id = name + ":" + number;
        String place = counts.place();
        try {
          Limits.checkGraphSize((long) nodes + edges, place);
        } catch (InputException tooLarge) {
          reading.emit(PendingRecord.failed(tooLarge));
          skip(nodes, edges);
          continue;
        }
        Graph graph = readGraph(nodes, edges, place);
        reading.emit(
            () -> new GraphRecord(id, place, graph, metadata, nodes, edges),
            Limits.ELEMENT_CHARACTERS * ((long) nodes + edges + NodeFeatures.of(graph).length));
      }
      for (Text text : files.values()) {
        if (text.readContentLine() != null) {
          throw text.error("the file has more rows than the lists of nodes and edges count");
        }
      }
    }

    /** The folder that holds {@code raw}. */
    private String dataSetName() {
      Source source = reading.source();
      String path =
          source
              .path()
              .map(file -> file.toAbsolutePath().normalize().toString())
              .orElse(source.name());
      List<String> folders = List.of(path.split("[/\\\\]", -1));
      int at =
          folders.size()
              - (folders.size() > 2 && folders.get(folders.size() - 2).equals("raw") ? 3 : 2);
      return at < 0 || folders.get(at).isEmpty() ? "ogb" : folders.get(at);
    }

    private Graph readGraph(int nodes, int edges, String place) {
      NumberRows features = numbers("node-feat", nodes);
      IntFunction<String> nodeLabels =
          features.labels("node", reading.options().labelColumn(), place, reading.notes());
      IntFunction<String> edgeLabels =
          numbers("edge-feat", edges).labels("edge", null, place, reading.notes());
      Graph.Builder builder = reading.newGraph();
      IntStream.range(0, nodes).forEach(node -> builder.addNode(nodeLabels.apply(node)));
      Text text = file(OgbFiles.EDGES);
      for (int edge = 0; edge < edges; edge++) {
        List<String> ends = row(OgbFiles.EDGES);
        if (ends.size() != 2) {
          throw text.error("an edge needs two nodes, as in '0,1'");
        }
        builder.addEdge(
            text.number(ends.get(0), 0, nodes - 1),
            text.number(ends.get(1), 0, nodes - 1),
            edgeLabels.apply(edge));
      }
      Graph graph = builder.build();
      if (graph.edgeCount() < edges) {
        reading.notes().add(Reading.MERGED_EDGES);
      }
      return NodeFeatures.attach(graph, features.features(reading.options(), place));
    }

    private void skip(int nodes, int edges) {
      Map.of("node-feat", nodes, "edge-feat", edges, OgbFiles.EDGES, edges)
          .forEach(
              (part, rows) ->
                  IntStream.range(0, files.containsKey(part) ? rows : 0).forEach(i -> row(part)));
    }

    private NumberRows numbers(String part, int count) {
      NumberRows rows = new NumberRows();
      for (int i = 0; files.containsKey(part) && i < count; i++) {
        rows.add(row(part), file(part)::error);
      }
      return rows;
    }

    /**
     * One target is {@code label}, and several are {@code label1} and so on; some may be missing.
     */
    private Metadata target() {
      Map<String, Object> values = new LinkedHashMap<>();
      // A line without any target is blank, and still counts.
      Text text = files.get("graph-label");
      if (text != null) {
        text.startRecord();
        List<String> cells = cells(text, text.readLine());
        for (int i = 0; i < cells.size(); i++) {
          if (!cells.get(i).matches("(?i)|nan")) {
            values.put(cells.size() == 1 ? "label" : "label" + (i + 1), Values.typed(cells.get(i)));
          }
        }
      }
      return Metadata.of(values);
    }

    private List<String> row(String part) {
      return cells(file(part), file(part).readContentLine());
    }

    private static List<String> cells(Text text, @Nullable String line) {
      if (line == null) {
        throw text.error("the file has fewer rows than the lists of nodes and edges count");
      }
      return CellSplitter.split(line, ',');
    }

    private Text file(String part) {
      Text text = files.get(part);
      if (text == null) {
        throw new InputException(
            reading.source().name(), "an OGB data set needs " + part + ".csv.gz beside this file");
      }
      return text;
    }

    @Override
    public void close() {
      files.values().forEach(Text::close);
    }
  }
}
