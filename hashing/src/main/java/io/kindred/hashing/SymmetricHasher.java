package io.kindred.hashing;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Kindred's hashing for the L1 distance, which goes beyond the paper: the Fourier features of all
 * coordinates are reduced to their principal axes and bucketed by a {@link HyperplaneForest}. A
 * query also looks in the buckets that it missed narrowly. It needs no labels.
 */
public final class SymmetricHasher implements StoredHasher {
  static final int LAYOUT = 2;

  private static final int FITTED_POINTS = 3000;

  /**
   * How finely to hash.
   *
   * @param axes the principal axes that are kept
   * @param probes the most buckets of each tree in which a query looks
   */
  public record Shape(int axes, int hyperplanes, int trees, int depth, int probes) {
    /** For coordinates that vary along few axes, as those of message passing do. */
    public static final Shape USUAL = new Shape(32, 128, 64, 10, 5);
  }

  /** Its outputs are the projections on the forest's hyperplanes. */
  private final JointMap map;

  private final HyperplaneForest forest;
  private final int probes;

  private SymmetricHasher(JointMap map, HyperplaneForest forest, int probes) {
    this.map = map;
    this.forest = forest;
    this.probes = probes;
  }

  /**
   * Fits hash functions to a sample of the collection; the larger it is, up to a few thousand, the
   * finer the buckets. Store them with {@link #toFloats} and {@link StoredHasher#fromFloats}.
   *
   * @param sample at least one item, all of one dimension
   */
  public static SymmetricHasher fit(List<SortedCoordinates> sample, long seed) {
    return fit(sample, Shape.USUAL, seed);
  }

  /** The same in another shape. */
  public static SymmetricHasher fit(List<SortedCoordinates> sample, Shape shape, long seed) {
    if (sample.isEmpty()) {
      throw new IllegalArgumentException("hash functions need a sample of at least one item");
    }
    Random random = new Random(seed);
    FourierFeatures features =
        FourierFeatures.smooth(CoordinateCost.EQUAL, RankPositions.spanning(sample), random);
    int outputs = JointMap.outputsPerCoordinate(sample.get(0).dimension());
    // One side serves both roles, so that an item always shares every bucket with itself.
    FourierMap perCoordinate = FourierMap.principal(features, Side.CORPUS, sample, outputs, random);
    float[][] points = sample.stream().map(perCoordinate::apply).toArray(float[][]::new);
    float[][] fitted = new float[Math.min(FITTED_POINTS, points.length)][];
    Arrays.setAll(fitted, i -> points[(int) ((long) i * points.length / fitted.length)].clone());
    AffineMap mixing =
        PrincipalAxes.of(fitted, shape.axes, random)
            .then(AffineMap.randomHyperplanes(shape.axes, shape.hyperplanes, random));
    Arrays.setAll(points, i -> mixing.apply(points[i]));
    return new SymmetricHasher(
        new JointMap(perCoordinate, mixing),
        HyperplaneForest.fit(points, new HyperplaneForest.Shape(shape.trees, shape.depth), random),
        shape.probes);
  }

  @Override
  public int bucketCount() {
    return forest.leafCount();
  }

  @Override
  public int[] corpusBuckets(SortedCoordinates item) {
    return forest.leaves(map.apply(item));
  }

  @Override
  public int[] queryBuckets(SortedCoordinates query) {
    // Few large buckets come from a small sample, where looking in most would rank nothing.
    int perTree = Math.min(probes, Math.max(1, forest.leavesPerTree() / 8));
    return forest.nearestLeaves(map.apply(query), perTree);
  }

  /** Writes {@code layout map forest probes}. */
  @Override
  public float[] toFloats() {
    FloatWriter out = new FloatWriter().integer(LAYOUT);
    map.write(out);
    forest.write(out);
    return out.integer(probes).toArray();
  }

  static SymmetricHasher read(FloatReader in) {
    return new SymmetricHasher(JointMap.read(in), HyperplaneForest.read(in), in.integer());
  }
}
