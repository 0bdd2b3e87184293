package io.kindred.embedders.monotone;

import io.kindred.embedders.graph.Vocabulary;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.LabelLists;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Node features that never fall when nodes, edges or labels are added: a constant, the node's
 * label, the labels that its edges have, and the numbers of paths and cycles that start at it.
 * Values are whole numbers from 0 to {@link #ONE}.
 *
 * @param nodeLabels the labels that get a feature; others count as none
 */
record MonotoneFeatures(List<String> nodeLabels, List<String> edgeLabels) {
  static final int ONE = 256;

  private static final int MOST_NODE_LABELS = 12;
  private static final int MOST_EDGE_LABELS = 4;
  private static final int LONGEST_PATH = 5;
  private static final int SHORTEST_CYCLE = 3;
  private static final int CYCLES = LONGEST_PATH + 2 - SHORTEST_CYCLE;

  /**
   * A node with more paths than this gets the highest value for all of its counts. Its image in any
   * larger graph then does too, so work is bounded and the order kept.
   */
  private static final int MOST_PATHS = 2000;

  /** Counts on a logarithmic scale, so that small ones stay apart. */
  private static final int[] SCALED = new int[256];

  static {
    Arrays.setAll(SCALED, count -> (int) (ONE * StrictMath.log1p(count) / StrictMath.log(256)));
  }

  static MonotoneFeatures fit(List<Graph> sample) {
    return new MonotoneFeatures(
        commonest(
            sample.stream().flatMap(g -> IntStream.range(0, g.nodeCount()).mapToObj(g::nodeLabel)),
            MOST_NODE_LABELS),
        commonest(
            sample.stream().flatMap(g -> IntStream.range(0, g.edgeCount()).mapToObj(g::edgeLabel)),
            MOST_EDGE_LABELS));
  }

  private static List<String> commonest(Stream<String> labels, int most) {
    return Vocabulary.of(labels).known().stream().limit(most).toList();
  }

  int width() {
    return 1 + nodeLabels.size() + edgeLabels.size() + LONGEST_PATH + CYCLES;
  }

  /** One row for each node. */
  int[][] of(Graph graph, Skeleton skeleton) {
    int[][] rows = new int[graph.nodeCount()][width()];
    int firstEdgeLabel = 1 + nodeLabels.size();
    int firstCount = firstEdgeLabel + edgeLabels.size();
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      for (String member : LabelLists.members(graph.edgeLabel(edge))) {
        int label = edgeLabels.indexOf(member);
        if (label >= 0) {
          rows[graph.source(edge)][firstEdgeLabel + label] = ONE;
          rows[graph.target(edge)][firstEdgeLabel + label] = ONE;
        }
      }
    }
    PathCounts counter = new PathCounts(skeleton);
    for (int node = 0; node < rows.length; node++) {
      rows[node][0] = ONE;
      for (String member : LabelLists.members(graph.nodeLabel(node))) {
        rows[node][1 + nodeLabels.indexOf(member)] = ONE;
      }
      boolean counted = counter.countFrom(node);
      for (int i = 0; i < counter.counts.length; i++) {
        rows[node][firstCount + i] =
            counted && counter.counts[i] < SCALED.length ? SCALED[counter.counts[i]] : ONE;
      }
    }
    return rows;
  }

  /** The paths of each length from one node, then the cycles. */
  private static final class PathCounts {
    final int[] counts = new int[LONGEST_PATH + CYCLES];
    private final int[][] neighbours;
    private final boolean[] onPath;
    private int start;
    private int paths;

    PathCounts(Skeleton skeleton) {
      neighbours = skeleton.neighbours();
      onPath = new boolean[skeleton.nodes()];
    }

    /** False if there are too many. */
    boolean countFrom(int node) {
      Arrays.fill(counts, 0);
      start = node;
      paths = 0;
      extend(node, 0);
      return paths <= MOST_PATHS;
    }

    private void extend(int node, int length) {
      if (length + 1 >= SHORTEST_CYCLE && Arrays.binarySearch(neighbours[node], start) >= 0) {
        counts[LONGEST_PATH + length + 1 - SHORTEST_CYCLE]++;
      }
      if (length == LONGEST_PATH) {
        return;
      }
      onPath[node] = true;
      for (int i = 0; i < neighbours[node].length && paths <= MOST_PATHS; i++) {
        if (!onPath[neighbours[node][i]]) {
          paths++;
          counts[length]++;
          extend(neighbours[node][i], length + 1);
        }
      }
      onPath[node] = false;
    }
  }
}
