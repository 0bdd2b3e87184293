package io.kindred.embedders.hogt;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.partition.Partitioner;
import io.kindred.embedders.position.Adjacency;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Hypergraphs;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a graph's communities (section 3.1 and appendix A.3). */
final class Sampler {
  /** Attention between communities takes time in the square of their number. */
  private static final int MOST_HYPEREDGES = 16_384;

  /** Scores this close to the last one admitted are tied with it. */
  private static final float TIE = 1e-6f;

  /** How communities are found. */
  enum Kind {
    /** The nodes of a random walk from each of m random roots. */
    WALKS,
    /** The m parts of a balanced cut, each with its neighbours. */
    CLUSTERS,
    /** The neighbourhoods of the nodes that a trained network scores highest. */
    LEARNED,
    /** The whole graph as one. */
    WHOLE
  }

  final Kind kind;
  private final double ratio;
  private final int most;
  private final int walk;

  Sampler(Options options) {
    kind = options.get(Hogt.SAMPLER);
    ratio = options.get(Hogt.RATIO);
    most = options.get(Hogt.MOST_COMMUNITIES);
    walk = options.get(Hogt.WALK);
  }

  /**
   * One community for each of the graph's {@link Hypergraphs hyperedges}.
   *
   * @throws KindredException if there are too many
   */
  static List<Community> hyperedges(Graph graph, Adjacency neighbours) {
    List<Community> found =
        IntStream.range(0, graph.nodeCount())
            .filter(node -> Hypergraphs.isHyperedge(graph, node))
            .mapToObj(hub -> new Community(neighbours.neighbours(hub), hub))
            .toList();
    if (found.size() > MOST_HYPEREDGES) {
      throw new KindredException(
          "it has %d hyperedges, and the most is %d".formatted(found.size(), MOST_HYPEREDGES));
    }
    return found;
  }

  /** The communities that need no scores; for the learned sampler, those of every node. */
  List<Community> sample(Adjacency graph, Random random) {
    int nodes = graph.nodeCount();
    int count = count(ratio, nodes);
    return switch (kind) {
      case WALKS -> Stream.generate(() -> walk(graph, random)).limit(count).toList();
      case CLUSTERS ->
          Partitioner.MIN_CUT.split(graph, count, random).stream()
              .map(part -> Community.of(graph.grow(part, 1)))
              .toList();
      case LEARNED -> around(graph, IntStream.range(0, nodes));
      case WHOLE -> List.of(Community.of(IntStream.range(0, nodes).toArray()));
    };
  }

  /** How many communities a graph of this size gets at a ratio. */
  int count(double share, int nodes) {
    // A float's 0.2 is a little more than a fifth.
    return Math.min(most, (int) Math.ceil(share * nodes * (1 - 1e-6)));
  }

  /**
   * The communities of the top-scoring nodes. Nodes that are tied at the cut are alike to the
   * network, so all are admitted; or none of them, where that would be too many.
   */
  List<Community> top(Adjacency graph, float[] scores, int count) {
    float[] sorted = scores.clone();
    Arrays.sort(sorted);
    float cut = sorted[scores.length - count];
    float tolerance = TIE * Math.max(1, Math.abs(cut));
    List<Community> admitted = around(graph, reaching(scores, cut - tolerance));
    return admitted.size() <= most ? admitted : around(graph, reaching(scores, cut + tolerance));
  }

  private static IntStream reaching(float[] scores, float least) {
    return IntStream.range(0, scores.length).filter(node -> scores[node] >= least);
  }

  private static List<Community> around(Adjacency graph, IntStream founders) {
    return founders.mapToObj(node -> new Community(graph.grow(new int[] {node}, 1), node)).toList();
  }

  private Community walk(Adjacency graph, Random random) {
    int[] visited = new int[walk + 1];
    visited[0] = random.nextInt(graph.nodeCount());
    for (int step = 1; step <= walk; step++) {
      int[] next = graph.neighbours(visited[step - 1]);
      visited[step] = next.length == 0 ? visited[0] : next[random.nextInt(next.length)];
    }
    return Community.of(graph.grow(visited, 0));
  }
}
