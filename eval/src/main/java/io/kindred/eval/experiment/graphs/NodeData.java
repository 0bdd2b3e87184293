package io.kindred.eval.experiment.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.train.Split;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One graph whose nodes have words and a class, in the layout of "Geom-GCN": Cora with the split of
 * "Revisiting Semi-Supervised Learning with Graph Embeddings", and Texas and Wisconsin with ten.
 *
 * @param words {@code [nodes, vocabulary]}
 * @param parts for each node and split: {@code train}, {@code val}, {@code test} or anything else
 */
public record NodeData(
    String name, Graph graph, float[] words, List<Metadata> classes, List<List<String>> parts) {
  /** The name of the class among an example's labels. */
  public static final String CLASS = "class";

  /** No message passing, as a baseline. */
  public static final Arm MLP =
      new Arm(
          "MLP",
          new Gcn(),
          "layers=0 head-layers=1 structure=false canonical=false dropout=0.5 rate=0.01 penalty=5e-4");

  /** The network of "Semi-Supervised Classification with Graph Convolutional Networks". */
  public static final Arm GCN = MLP.with("GCN", "layers=2 head-layers=0 residual=false");

  /** Reads {@code cora}, {@code texas} or {@code wisconsin}. */
  public static NodeData read(Experiment.Settings settings, String name) {
    Path folder = settings.dataSet("graphs/nodes/" + name);
    boolean cora = name.equals("cora");

    try {
      List<List<String>> nodes = byNode(folder.resolve("out1_node_feature_label.txt.gz"));
      Graph.Builder graph = cora ? Graph.undirected() : Graph.directed();
      nodes.forEach(node -> graph.addNode(""));
      for (List<String> edge : rows(folder.resolve("out1_graph_edges.txt"))) {
        graph.addEdge(Integer.parseInt(edge.get(0)), Integer.parseInt(edge.get(1)), "");
      }
      return new NodeData(
          name,
          graph.build(),
          words(nodes),
          nodes.stream().map(node -> Metadata.of(Map.of(CLASS, "c" + node.get(1)))).toList(),
          byNode(folder.resolve(cora ? "split.tsv" : "splits.tsv")));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new InputException(folder.toString(), "its tables are malformed: " + e.getMessage(), e);
    }
  }

  private static float[] words(List<List<String>> nodes) {
    int vocabulary = (nodes.get(0).get(0).length() + 1) / 2;
    float[] words = new float[nodes.size() * vocabulary];
    for (int node = 0; node < nodes.size(); node++) {
      String flags = nodes.get(node).get(0);
      if (flags.length() != 2 * vocabulary - 1) {
        throw new IllegalArgumentException("node " + node + " lacks " + vocabulary + " flags");
      }
      for (int word = 0; word < vocabulary; word++) {
        words[node * vocabulary + word] = flags.charAt(2 * word) == '0' ? 0 : 1;
      }
    }
    return words;
  }

  /** The nodes' rows in their order, without the id. */
  private static List<List<String>> byNode(Path file) {
    return rows(file).stream()
        .sorted(Comparator.comparingInt(row -> Integer.parseInt(row.get(0))))
        .map(row -> row.subList(1, row.size()))
        .toList();
  }

  private static List<List<String>> rows(Path file) {
    Source source = Source.of(file);
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(source.open(), UTF_8))) {
      return lines.lines().skip(1).map(line -> List.of(line.split("\t", -1))).toList();
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  /** The nodes of one part of a split. */
  public Example part(int split, String part) {
    int[] nodes =
        IntStream.range(0, parts.size())
            .filter(node -> parts.get(node).get(split).equals(part))
            .toArray();
    return Example.ofNodes(graph, nodes, Arrays.stream(nodes).mapToObj(classes::get).toList())
        .withAttributes(words);
  }

  /**
   * Each arm's accuracy on the test nodes of the first splits, at its best on the validation nodes.
   */
  public ResultTable classify(Experiment.Settings settings, int splits, Arm... arms)
      throws IOException {
    ScoreStudy.Trial trial =
        (architecture, given, split) -> {
          Split<Example> known =
              new Split<>(List.of(part(split, "train")), List.of(part(split, "val")));
          return accuracy(
              new PropertyTraining(architecture, known, given).predictor(),
              List.of(part(split, "test")));
        };
    String title = "%s: classes of %d nodes".formatted(name, graph.nodeCount());
    return new ScoreStudy(settings, title, splits, "accuracy %").add(trial, arms).table();
  }

  /** The percentage of right classes, as the only measure of a trial. */
  public static double[] accuracy(Predictor predictor, List<Example> test) {
    return new double[] {100 * requireNonNull(predictor.scores(test).get(CLASS + ".accuracy"))};
  }
}
