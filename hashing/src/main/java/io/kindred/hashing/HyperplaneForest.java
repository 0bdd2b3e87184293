package io.kindred.hashing;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Hash tables whose buckets hold about equal shares of a collection. Each table is a tree: the bits
 * so far choose the next hyperplane from a shared pool, and that one is moved to halve the sample
 * that came this way. Fixed hyperplanes would crowd most molecules into a few buckets.
 *
 * <p>A point is given as its projections on the pool's normals. Immutable.
 */
final class HyperplaneForest {
  /** How many hyperplanes compete for a node. More make better trees, but too much alike. */
  private static final int CONTENDERS = 4;

  private static final int JUDGING_POINTS = 32;
  private static final int POINTS_PER_LEAF = 4;

  private final int depth;

  /** By tree and node, where the root is 1 and the children of n are 2n and 2n + 1. */
  private final int[] hyperplanes;

  private final float[] thresholds;

  private HyperplaneForest(int depth, int[] hyperplanes, float[] thresholds) {
    if (depth > 20
        || hyperplanes.length != thresholds.length
        || hyperplanes.length % (1 << depth) != 0) {
      throw new IllegalArgumentException(hyperplanes.length + " nodes in trees of depth " + depth);
    }
    this.depth = depth;
    this.hyperplanes = hyperplanes;
    this.thresholds = thresholds;
  }

  /** The number of trees, and their depth where the sample is large enough. */
  record Shape(int trees, int depth) {}

  static HyperplaneForest fit(float[][] points, Shape shape, Random random) {
    int supported = 31 - Integer.numberOfLeadingZeros(Math.max(2, points.length / POINTS_PER_LEAF));
    int depth = Math.min(shape.depth, supported);
    int nodes = shape.trees << depth;
    HyperplaneForest forest = new HyperplaneForest(depth, new int[nodes], new float[nodes]);
    float[][] projections = Vectors.transpose(points);
    int[] all = IntStream.range(0, points.length).toArray();
    for (int tree = 0; tree < shape.trees; tree++) {
      forest.grow(tree << depth, 1, projections, all, random);
    }
    return forest;
  }

  private void grow(int base, int node, float[][] projections, int[] members, Random random) {
    if (node >= leavesPerTree() || members.length == 0) {
      return;
    }
    int hyperplane = widest(projections, members, random);
    float[] along = projections[hyperplane];
    float threshold = halving(along, members);
    hyperplanes[base + node] = hyperplane;
    thresholds[base + node] = threshold;
    int[] parted = new int[members.length];
    int low = 0;
    int high = members.length;
    for (int member : members) {
      parted[along[member] > threshold ? --high : low++] = member;
    }
    grow(base, 2 * node, projections, Arrays.copyOf(parted, low), random);
    grow(base, 2 * node + 1, projections, Arrays.copyOfRange(parted, low, parted.length), random);
  }

  /** The contender along which the members spread most, and so the fewest neighbours are parted. */
  private static int widest(float[][] projections, int[] members, Random random) {
    int step = Math.max(1, members.length / JUDGING_POINTS);
    int best = 0;
    double widest = -1;
    for (int contender = 0; contender < CONTENDERS; contender++) {
      int hyperplane = random.nextInt(projections.length);
      double sum = 0;
      double squares = 0;
      int count = 0;
      for (int i = 0; i < members.length; i += step, count++) {
        double value = projections[hyperplane][members[i]];
        sum += value;
        squares += value * value;
      }
      double spread = squares - sum * sum / count;
      if (spread > widest) {
        widest = spread;
        best = hyperplane;
      }
    }
    return best;
  }

  /** A threshold in the gap between distinct values that is nearest to the median. */
  private static float halving(float[] along, int[] members) {
    float[] values = new float[Math.min(members.length, 256)];
    for (int i = 0; i < values.length; i++) {
      values[i] = along[members[(int) ((long) i * members.length / values.length)]];
    }
    Arrays.sort(values);
    int middle = values.length / 2;
    for (int away = 0; away < middle; away++) {
      for (int gap : new int[] {middle - away, middle + away}) {
        if (values[gap - 1] < values[gap]) {
          return (values[gap - 1] + values[gap]) / 2;
        }
      }
    }
    return values[middle];
  }

  int trees() {
    return hyperplanes.length >> depth;
  }

  int leavesPerTree() {
    return 1 << depth;
  }

  /** The leaves of all trees, which are numbered tree by tree. */
  int leafCount() {
    return hyperplanes.length;
  }

  /** The point's leaf in each tree. */
  int[] leaves(float[] point) {
    int[] nodes = new int[trees()];
    Arrays.fill(nodes, 1);
    // Level by level and without branches, so that the trees' cache misses overlap.
    for (int level = 0; level < depth; level++) {
      for (int tree = 0; tree < nodes.length; tree++) {
        int at = (tree << depth) + nodes[tree];
        float margin = thresholds[at] - point[hyperplanes[at]];
        nodes[tree] = 2 * nodes[tree] + (Float.floatToRawIntBits(margin) >>> 31);
      }
    }
    for (int tree = 0; tree < nodes.length; tree++) {
      nodes[tree] += (tree - 1) << depth;
    }
    return nodes;
  }

  /** A subtree not yet entered, and the squared margins crossed to reach it. */
  private record Detour(int node, float cost) implements Comparable<Detour> {
    @Override
    public int compareTo(Detour other) {
      return cost != other.cost ? Float.compare(cost, other.cost) : node - other.node;
    }
  }

  /** The point's leaf in each tree, and those that it missed most narrowly. */
  int[] nearestLeaves(float[] point, int perTree) {
    int probes = Math.min(perTree, leavesPerTree());
    int[] leaves = new int[trees() * probes];
    PriorityQueue<Detour> detours = new PriorityQueue<>();
    for (int tree = 0; tree < trees(); tree++) {
      int base = tree << depth;
      detours.clear();
      detours.add(new Detour(1, 0));
      for (int probe = 0; probe < probes; probe++) {
        Detour detour = detours.remove();
        int node = detour.node;
        while (node < leavesPerTree()) {
          float margin = thresholds[base + node] - point[hyperplanes[base + node]];
          node = 2 * node + (Float.floatToRawIntBits(margin) >>> 31);
          detours.add(new Detour(node ^ 1, detour.cost + margin * margin));
        }
        leaves[tree * probes + probe] = base + node - leavesPerTree();
      }
    }
    return leaves;
  }

  /** Writes {@code depth hyperplanes[] thresholds[]}. */
  void write(FloatWriter out) {
    out.integer(depth).array(hyperplanes).array(thresholds);
  }

  static HyperplaneForest read(FloatReader in) {
    return new HyperplaneForest(in.integer(), in.integers(), in.array());
  }
}
