package io.kindred.hashing;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Kindred's hashing for a learned task, which goes beyond the paper. Two maps, trained so that
 * relevant pairs have a high cosine, read the Fourier features of all coordinates together. A
 * {@link HyperplaneForest} buckets the corpus, and a query looks in the buckets whose mean
 * direction suits it best.
 *
 * <p>It looks in very few buckets of the first table and in ever more of the later ones. So the
 * number of shared buckets grades the whole collection, whether a query has ten hits or thousands.
 */
public final class AsymmetricHasher implements StoredHasher {
  static final int LAYOUT = 3;

  private static final int TREES = 24;
  private static final int DEPTH = 8;

  /** The shares of the first and the last table's buckets in which a query looks. */
  private static final double NARROWEST = 1.0 / 256;

  private static final double WIDEST = 0.8;

  /** The learned parts: a map for each side, and hyperplanes in their common space. */
  public record Maps(JointMap query, JointMap corpus, AffineMap hyperplanes) {
    private float[] direction(SortedCoordinates item) {
      float[] direction = corpus.apply(item);
      Vectors.normalise(direction);
      return direction;
    }
  }

  private final Maps maps;
  private final HyperplaneForest forest;

  /** From a query's direction to its mean product with each bucket's sample. */
  private final AffineMap bucketScores;

  /** For each table, the number of buckets in which a query looks. */
  private final int[] probes;

  private AsymmetricHasher(
      Maps maps, HyperplaneForest forest, AffineMap bucketScores, int[] probes) {
    if (bucketScores.outputs() != forest.leafCount() || probes.length != forest.trees()) {
      throw new IllegalArgumentException("the buckets' scores do not fit the tables");
    }
    this.maps = maps;
    this.forest = forest;
    this.bucketScores = bucketScores;
    this.probes = probes;
  }

  /** Fits the buckets to a sample of the collection, which must not be empty. */
  public static AsymmetricHasher fit(Maps maps, List<SortedCoordinates> sample, Random random) {
    float[][] directions = sample.stream().map(maps::direction).toArray(float[][]::new);
    float[][] points =
        Arrays.stream(directions).map(maps.hyperplanes::apply).toArray(float[][]::new);
    HyperplaneForest forest =
        HyperplaneForest.fit(points, new HyperplaneForest.Shape(TREES, DEPTH), random);
    float[][] means = new float[forest.leafCount()][directions[0].length];
    int[] counts = new int[means.length];
    for (int item = 0; item < points.length; item++) {
      for (int leaf : forest.leaves(points[item])) {
        float share = 1f / ++counts[leaf];
        Vectors.scale(means[leaf], 1 - share);
        Vectors.addScaled(means[leaf], share, directions[item]);
      }
    }
    int[] probes = new int[forest.trees()];
    for (int tree = 0; tree < probes.length; tree++) {
      double share = NARROWEST * StrictMath.pow(WIDEST / NARROWEST, tree / (probes.length - 1.0));
      probes[tree] = (int) Math.ceil(share * forest.leavesPerTree());
    }
    return new AsymmetricHasher(maps, forest, AffineMap.ofRows(Vectors.transpose(means)), probes);
  }

  @Override
  public int bucketCount() {
    return forest.leafCount();
  }

  @Override
  public int[] corpusBuckets(SortedCoordinates item) {
    return forest.leaves(maps.hyperplanes.apply(maps.direction(item)));
  }

  @Override
  public int[] queryBuckets(SortedCoordinates query) {
    float[] scores = bucketScores.apply(maps.query.apply(query));
    int[] buckets = new int[Arrays.stream(probes).sum()];
    long[] ranked = new long[forest.leavesPerTree()];
    int count = 0;
    for (int tree = 0; tree < probes.length; tree++) {
      for (int leaf = 0; leaf < ranked.length; leaf++) {
        int bucket = tree * ranked.length + leaf;
        ranked[leaf] = ((long) sortable(-scores[bucket]) << Integer.SIZE) | bucket;
      }
      Arrays.sort(ranked);
      for (int probe = 0; probe < probes[tree]; probe++) {
        buckets[count++] = (int) ranked[probe];
      }
    }
    return buckets;
  }

  /** An integer that sorts as the float does. */
  private static int sortable(float value) {
    int bits = Float.floatToIntBits(value);
    return bits ^ ((bits >> 31) & Integer.MAX_VALUE);
  }

  /** Writes {@code layout queryMap corpusMap hyperplanes forest bucketScores probes[]}. */
  @Override
  public float[] toFloats() {
    FloatWriter out = new FloatWriter().integer(LAYOUT);
    maps.query.write(out);
    maps.corpus.write(out);
    maps.hyperplanes.write(out);
    forest.write(out);
    bucketScores.write(out);
    return out.array(probes).toArray();
  }

  static AsymmetricHasher read(FloatReader in) {
    Maps maps = new Maps(JointMap.read(in), JointMap.read(in), AffineMap.read(in));
    return new AsymmetricHasher(maps, HyperplaneForest.read(in), AffineMap.read(in), in.integers());
  }
}
