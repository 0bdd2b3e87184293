package io.kindred.embedders.mixer;

import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.PairCollector;
import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One graph's non-empty patches, in the order of their slots. A patch is an induced subgraph, and
 * has its own copy of each of its nodes and arcs.
 *
 * @param members each patch's nodes, in rising order; copies are numbered through in this order
 * @param arcs between copies
 * @param diffusion the patches' encoding {@code A_D = (D⁻¹ B Bᵀ)^s}, row after row
 */
record Patches(List<int[]> members, Neighbourhoods arcs, float[] diffusion) {
  /** Bounds the memory of a graph whose patches all hold most of its edges. */
  private static final long MOST_ARCS = 2_000_000;

  /**
   * Copies the graph into its patches.
   *
   * @param steps s
   * @throws KindredException if the copies would be too many
   */
  static Patches of(GraphInput graph, List<int[]> members, int steps) {
    return new Patches(
        members, copyArcs(graph, members), diffuse(members, graph.nodeCount(), steps));
  }

  int count() {
    return members.size();
  }

  private static Neighbourhoods copyArcs(GraphInput graph, List<int[]> members) {
    GraphBatch.Arcs arcs = graph.arcs();
    // The arcs into each node, as linked lists.
    int[] latest = new int[graph.nodeCount()];
    int[] earlier = new int[arcs.targets().length];
    Arrays.fill(latest, -1);
    for (int arc = 0; arc < earlier.length; arc++) {
      earlier[arc] = latest[arcs.targets()[arc]];
      latest[arcs.targets()[arc]] = arc;
    }
    PairCollector ends = new PairCollector();
    IntStream.Builder labels = IntStream.builder();
    int first = 0;
    long copied = 0;
    for (int[] patch : members) {
      for (int target = 0; target < patch.length; target++) {
        for (int arc = latest[patch[target]]; arc >= 0; arc = earlier[arc]) {
          int source = Arrays.binarySearch(patch, arcs.sources()[arc]);
          if (source >= 0) {
            ends.add(first + source, first + target);
            labels.add(arcs.labels()[arc]);
            copied++;
          }
        }
      }
      if (copied > MOST_ARCS) {
        throw new KindredException(
            "it is so dense that its patches would hold over %d edges".formatted(MOST_ARCS / 2));
      }
      first += patch.length;
    }
    return new Neighbourhoods(ends.firsts(), ends.seconds(), labels.build().toArray(), first);
  }

  /** {@code A_P = B Bᵀ}: how many nodes each two patches share. */
  static float[][] overlaps(List<int[]> members, int nodes) {
    return timesOverlaps(members, nodes, identity(members.size()));
  }

  private static float[] diffuse(List<int[]> members, int nodes, int steps) {
    int count = members.size();
    float[][] overlaps = overlaps(members, nodes);
    float[] degrees = new float[count];
    for (float[] row : overlaps) {
      addTo(degrees, row);
    }
    float[][] power = identity(count);
    for (int step = 0; step < steps; step++) {
      power = step == 0 ? overlaps : timesOverlaps(members, nodes, power);
      for (int patch = 0; patch < count; patch++) {
        for (int other = 0; other < count; other++) {
          power[patch][other] /= degrees[patch];
        }
      }
    }
    float[] values = new float[count * count];
    for (int patch = 0; patch < count; patch++) {
      System.arraycopy(power[patch], 0, values, patch * count, count);
    }
    return values;
  }

  /** {@code B (Bᵀ X)}, which is cheaper than a product with the dense overlaps. */
  private static float[][] timesOverlaps(List<int[]> members, int nodes, float[][] matrix) {
    float[][] ofNodes = new float[nodes][matrix.length];
    for (int patch = 0; patch < matrix.length; patch++) {
      for (int node : members.get(patch)) {
        addTo(ofNodes[node], matrix[patch]);
      }
    }
    float[][] product = new float[matrix.length][matrix.length];
    for (int patch = 0; patch < matrix.length; patch++) {
      for (int node : members.get(patch)) {
        addTo(product[patch], ofNodes[node]);
      }
    }
    return product;
  }

  private static float[][] identity(int size) {
    float[][] identity = new float[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  private static void addTo(float[] sum, float[] addend) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += addend[i];
    }
  }
}
