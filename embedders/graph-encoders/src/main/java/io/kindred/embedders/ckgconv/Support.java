package io.kindred.embedders.ckgconv;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.IndexPairs;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.Coordinates;
import io.kindred.embedders.position.ShortestPaths;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The pairs of nodes that a graph's kernel is evaluated on. No pair is padding.
 *
 * @param coordinates {@code [pairs, width]}
 * @param diagonal each node's pair with itself
 * @param arcPairs the pair in which each arc's target hears its source
 * @param sizes the nodes that each node's mean runs over, those left out as sparse included
 */
record Support(
    IndexPairs pairs,
    float[] coordinates,
    int[] diagonal,
    int[] arcPairs,
    float[] sizes,
    float[] degrees) {
  private static final int MOST_PAIRS = 1 << 18;

  /**
   * Which pairs there are, and what their coordinates are.
   *
   * @param hops the radius, or 0 for the whole graph
   * @param sparse whether pairs with zero coordinates and no edge are left out
   */
  record Plan(PairCoordinates kind, int order, int hops, boolean rescale, boolean sparse) {
    static Plan of(Options options) {
      return new Plan(
          options.get(CkgConv.COORDINATES),
          options.get(CkgConv.ORDER),
          options.get(CkgConv.HOPS),
          options.get(CkgConv.RESCALE),
          options.get(CkgConv.SPARSE));
    }

    int width() {
      return kind.width(order);
    }

    /** The nodes that one hears, in ascending order. */
    private int[] heardBy(Adjacency graph, int node) {
      if (hops == 0 && !sparse) {
        return IntStream.range(0, graph.nodeCount()).toArray();
      }
      int radius = sparse ? Math.max(1, order - 1) : hops;
      int[] distances = ShortestPaths.from(graph, node);
      return IntStream.range(0, distances.length)
          .filter(
              other -> distances[other] != ShortestPaths.UNREACHABLE && distances[other] <= radius)
          .toArray();
    }
  }

  static Support of(GraphInput input, Plan plan) {
    Adjacency graph = Adjacency.of(input.graph());
    int nodes = graph.nodeCount();
    int[][] heard = new int[nodes][];
    int[] starts = new int[nodes + 1];
    for (int node = 0; node < nodes; node++) {
      heard[node] = plan.heardBy(graph, node);
      starts[node + 1] = starts[node] + heard[node].length;
      if (starts[node + 1] > MOST_PAIRS) {
        throw new KindredException(
            "it has more than " + MOST_PAIRS + " pairs of nodes within the kernel's reach");
      }
    }
    IndexPairs pairs = new IndexPairs(new int[starts[nodes]], new int[starts[nodes]]);
    int[] diagonal = new int[nodes];
    float[] sizes = new float[nodes];
    float[] degrees = new float[nodes];
    for (int node = 0; node < nodes; node++) {
      Arrays.fill(pairs.receivers(), starts[node], starts[node + 1], node);
      System.arraycopy(heard[node], 0, pairs.senders(), starts[node], heard[node].length);
      diagonal[node] = starts[node] + Arrays.binarySearch(heard[node], node);
      sizes[node] = (float) (plan.sparse() ? nodes : heard[node].length);
      degrees[node] = (float) graph.degree(node);
    }
    GraphBatch.Arcs arcs = input.arcs();
    int[] arcPairs = new int[arcs.count()];
    for (int arc = 0; arc < arcPairs.length; arc++) {
      int target = arcs.targets()[arc];
      arcPairs[arc] = starts[target] + Arrays.binarySearch(heard[target], arcs.sources()[arc]);
    }
    return new Support(pairs, locate(graph, heard, plan), diagonal, arcPairs, sizes, degrees);
  }

  private static float[] locate(Adjacency graph, int[][] heard, Plan plan) {
    // A row of walk probabilities sums to 1, so that its mean would fade as graphs grow.
    int factor = plan.rescale() && plan.kind() == PairCoordinates.RANDOM_WALK ? heard.length : 1;
    IntFunction<IntFunction<double[]>> all = plan.kind().of(graph, plan.order());
    float[] values =
        new float[Arrays.stream(heard).mapToInt(row -> row.length).sum() * plan.width()];
    int next = 0;
    for (int node = 0; node < heard.length; node++) {
      IntFunction<double[]> seen = all.apply(node);
      for (int other : heard[node]) {
        for (double value : seen.apply(other)) {
          values[next++] = (float) (factor * value);
        }
      }
    }
    return values;
  }

  /** The coordinates as {@code [pairs, width]}; the sparse form ends in a row for all left out. */
  Tensor onTape(Tape tape, Plan plan) {
    Tensor own = tape.constant(coordinates, pairs.count(), plan.width());
    return plan.sparse() ? Tensor.concat(0, own, tape.zeros(1, plan.width())) : own;
  }

  /** The support of a batch, with nodes and pairs numbered through. */
  static Support join(List<Support> parts, int[] nodes) {
    return new Support(
        IndexPairs.join(parts.stream().map(Support::pairs).toList(), nodes),
        concat(parts, Support::coordinates),
        renumber(parts, Support::diagonal),
        renumber(parts, Support::arcPairs),
        concat(parts, Support::sizes),
        concat(parts, Support::degrees));
  }

  private static float[] concat(List<Support> parts, Function<Support, float[]> values) {
    return Coordinates.concat(parts.stream().map(values).toList());
  }

  private static int[] renumber(List<Support> parts, Function<Support, int[]> pairNumbers) {
    IntStream.Builder numbers = IntStream.builder();
    int first = 0;
    for (Support part : parts) {
      for (int pair : pairNumbers.apply(part)) {
        numbers.add(first + pair);
      }
      first += part.pairs.count();
    }
    return numbers.build().toArray();
  }
}
