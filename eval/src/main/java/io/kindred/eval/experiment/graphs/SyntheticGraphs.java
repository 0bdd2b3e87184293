package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.ShortestPaths;
import io.kindred.embedders.property.Example;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The generated graphs and tasks of the encoders' papers. */
final class SyntheticGraphs {
  private static final int SMALL_WORLD = 10;
  private static final double REWIRED = 0.6;
  private static final int GRID_SIDE = 5;
  private static final int DELETED_EDGES = 10;
  private static final int TREE = 12;

  private record Edge(int from, int to) {}

  private SyntheticGraphs() {}

  static RegressionData draw(
      Function<Random, Example> task, RegressionData.Sizes sizes, long seed) {
    Random random = new Random(seed);
    return RegressionData.cut(
        Stream.generate(() -> task.apply(random)).limit(sizes.total()).toList(), sizes);
  }

  static Graph ring(int nodes) {
    return graph(Collections.nCopies(nodes, ""), ringEdges(nodes));
  }

  static Graph grid(int rows, int columns) {
    return graph(Collections.nCopies(rows * columns, ""), gridEdges(rows, columns));
  }

  /** A connected Watts-Strogatz graph, and the hops between two marked nodes over its nodes. */
  static Example markedDistance(Random random) {
    List<String> labels = new ArrayList<>(Collections.nCopies(SMALL_WORLD, ""));
    labels.set(0, "marked");
    labels.set(1, "marked");
    Collections.shuffle(labels, random);
    while (true) {
      Graph graph = graph(labels, smallWorldEdges(random));
      int[] hops = ShortestPaths.from(Adjacency.of(graph), labels.indexOf("marked"));
      if (Arrays.stream(hops).noneMatch(each -> each == ShortestPaths.UNREACHABLE)) {
        return RegressionData.example(
            graph, (double) hops[labels.lastIndexOf("marked")] / SMALL_WORLD);
      }
    }
  }

  /** A two-coloured grid less some edges, and its largest one-colour component over its nodes. */
  static Example largestColour(Random random) {
    List<String> colours = letters("ab", GRID_SIDE * GRID_SIDE, random);
    List<Edge> edges = gridEdges(GRID_SIDE, GRID_SIDE);
    Collections.shuffle(edges, random);
    List<Edge> kept = edges.subList(DELETED_EDGES, edges.size());
    List<Edge> withinColours =
        kept.stream().filter(edge -> colours.get(edge.from).equals(colours.get(edge.to))).toList();
    long largest =
        Arrays.stream(ShortestPaths.all(Adjacency.of(graph(colours, withinColours))))
            .mapToLong(
                hops ->
                    Arrays.stream(hops).filter(each -> each != ShortestPaths.UNREACHABLE).count())
            .max()
            .orElseThrow();
    return RegressionData.example(graph(colours, kept), (double) largest / colours.size());
  }

  /** A random tree, and how many of its paths are labelled a-b-c. */
  static Example labelledPaths(Random random) {
    List<String> labels = letters("abc", TREE, random);
    Graph tree =
        graph(
            labels,
            IntStream.range(1, TREE)
                .mapToObj(node -> new Edge(random.nextInt(node), node))
                .toList());
    Adjacency edges = Adjacency.of(tree);
    long paths = 0;
    for (int node = 0; node < TREE; node++) {
      if (labels.get(node).equals("b")) {
        List<String> around = Arrays.stream(edges.neighbours(node)).mapToObj(labels::get).toList();
        paths += (long) Collections.frequency(around, "a") * Collections.frequency(around, "c");
      }
    }
    return RegressionData.example(tree, (double) paths);
  }

  private static List<Edge> smallWorldEdges(Random random) {
    List<Edge> edges = ringEdges(SMALL_WORLD);
    for (int node = 0; node < SMALL_WORLD; node++) {
      int from = node;
      int[] strangers =
          IntStream.range(0, SMALL_WORLD)
              .filter(
                  to ->
                      to != from
                          && !edges.contains(new Edge(from, to))
                          && !edges.contains(new Edge(to, from)))
              .toArray();
      if (random.nextDouble() < REWIRED && strangers.length > 0) {
        edges.set(node, new Edge(node, strangers[random.nextInt(strangers.length)]));
      }
    }
    return edges;
  }

  private static List<Edge> ringEdges(int nodes) {
    return new ArrayList<>(
        IntStream.range(0, nodes).mapToObj(node -> new Edge(node, (node + 1) % nodes)).toList());
  }

  private static List<Edge> gridEdges(int rows, int columns) {
    List<Edge> edges = new ArrayList<>();
    for (int node = 0; node < rows * columns; node++) {
      if (node % columns > 0) {
        edges.add(new Edge(node - 1, node));
      }
      if (node >= columns) {
        edges.add(new Edge(node - columns, node));
      }
    }
    return edges;
  }

  private static List<String> letters(String alphabet, int count, Random random) {
    return random
        .ints(count, 0, alphabet.length())
        .mapToObj(i -> alphabet.substring(i, i + 1))
        .toList();
  }

  private static Graph graph(List<String> labels, List<Edge> edges) {
    Graph.Builder graph = Graph.undirected();
    labels.forEach(graph::addNode);
    edges.forEach(edge -> graph.addEdge(edge.from, edge.to, ""));
    return graph.build();
  }
}
