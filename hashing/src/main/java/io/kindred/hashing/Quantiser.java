package io.kindred.hashing;

import static io.kindred.hashing.SortedCoordinates.MAX_LEVEL;

import java.util.Arrays;
import java.util.List;

/**
 * Turns vectors into {@link SortedCoordinates}. All coordinates share one level size, so distances
 * keep their proportions. Values beyond the levels' range are clipped. Immutable.
 */
public final class Quantiser {
  private static final int VERSION = 1;

  /** The share of a sample's values that the range covers; outliers must not waste the levels. */
  private static final double COVERED = 0.9995;

  /** The value of level 0 in each coordinate. */
  private final float[] origin;

  private final float levelSize;

  private Quantiser(float[] origin, float levelSize) {
    if (origin.length == 0 || !(levelSize > 0 && Float.isFinite(levelSize))) {
      throw new IllegalArgumentException(origin.length + " coordinates in levels of " + levelSize);
    }
    this.origin = origin;
    this.levelSize = levelSize;
  }

  /** Fits sets of any size whose values are not negative: level 0 is zero, as the padding is. */
  public static Quantiser nonNegative(int dimension, List<VectorSet> sample) {
    float[] origin = new float[dimension];
    return new Quantiser(origin, reach(sample, origin) / MAX_LEVEL);
  }

  /** Fits values of either sign, for sets of one size: the middle level is a coordinate's mean. */
  public static Quantiser signed(int dimension, List<VectorSet> sample) {
    long vectors = sample.stream().mapToLong(VectorSet::size).sum();
    float[] centre = new float[dimension];
    for (VectorSet set : sample) {
      for (int i = 0; i < set.values().length; i++) {
        centre[i % dimension] += set.values()[i] / (float) vectors;
      }
    }
    float reach = reach(sample, centre);
    float[] origin = new float[dimension];
    for (int coordinate = 0; coordinate < dimension; coordinate++) {
      origin[coordinate] = centre[coordinate] - reach;
    }
    return new Quantiser(origin, 2 * reach / MAX_LEVEL);
  }

  /** How far from the centre nearly all values stay; 1 if none leaves it. */
  private static float reach(List<VectorSet> sample, float[] centre) {
    float[] offsets = new float[sample.stream().mapToInt(set -> set.values().length).sum()];
    int count = 0;
    for (VectorSet set : sample) {
      checkDimension(set, centre.length);
      for (int i = 0; i < set.values().length; i++) {
        float offset = Math.abs(set.values()[i] - centre[i % centre.length]);
        if (offset >= Float.MIN_NORMAL) {
          offsets[count++] = offset;
        }
      }
    }
    Arrays.sort(offsets, 0, count);
    return count == 0 ? 1 : offsets[(int) (count * COVERED)];
  }

  private static void checkDimension(VectorSet set, int dimension) {
    if (set.dimension() != dimension) {
      throw new IllegalArgumentException("dimension " + set.dimension() + ", not " + dimension);
    }
  }

  public int dimension() {
    return origin.length;
  }

  /** The size of one level, in the vectors' own units. */
  public double levelSize() {
    return levelSize;
  }

  /** Rounds the vectors and sorts each coordinate, in O(D n log² n). NaN becomes level 0. */
  public SortedCoordinates sort(VectorSet vectors) {
    int dimension = origin.length;
    checkDimension(vectors, dimension);
    int size = vectors.size();
    float[] values = vectors.values();
    float scale = 1 / levelSize;
    byte[] levels = new byte[values.length];
    long[] words = new long[size];
    for (int first = 0; first < dimension; first += Long.BYTES) {
      int width = Math.min(Long.BYTES, dimension - first);
      for (int vector = 0; vector < size; vector++) {
        long word = 0;
        for (int d = first + width - 1; d >= first; d--) {
          int level = (int) ((values[vector * dimension + d] - origin[d]) * scale + 0.5f);
          word = (word << Byte.SIZE) | Math.max(0, Math.min(level, MAX_LEVEL));
        }
        words[vector] = word;
      }
      sortEachByteDownwards(words);
      for (int rank = 0; rank < size; rank++) {
        for (int d = 0; d < width; d++) {
          levels[rank * dimension + first + d] = (byte) (words[rank] >>> (d * Byte.SIZE));
        }
      }
    }
    return new SortedCoordinates(dimension, levels);
  }

  /** Batcher's merge exchange, whose steps ignore the data and so sort eight columns at once. */
  private static void sortEachByteDownwards(long[] words) {
    int top = words.length < 2 ? 0 : Integer.highestOneBit(words.length - 1);
    for (int bit = top; bit > 0; bit >>= 1) {
      exchange(words, bit, 0, bit);
      for (int span = top; span > bit; span >>= 1) {
        exchange(words, bit, bit, span - bit);
      }
    }
  }

  /** Orders the words {@code i} and {@code i + gap} for each {@code i & bit == first}. */
  private static void exchange(long[] words, int bit, int first, int gap) {
    for (int i = first; i + gap < words.length; i = (((i | bit) + 1) & ~bit) | first) {
      long misplaced = PackedLevels.excess(words[i + gap], words[i]);
      words[i] += misplaced;
      words[i + gap] -= misplaced;
    }
  }

  /** The stored form: {@code version levelSize origin[]}. */
  public float[] toFloats() {
    return new FloatWriter().integer(VERSION).number(levelSize).array(origin).toArray();
  }

  /**
   * Reads {@link #toFloats}.
   *
   * @throws IllegalArgumentException if the floats are no quantiser
   */
  public static Quantiser fromFloats(float[] stored) {
    FloatReader in = new FloatReader(stored);
    if (in.integer() != VERSION) {
      throw new IllegalArgumentException("its quantiser has an unknown version");
    }
    float levelSize = in.number();
    return new Quantiser(in.array(), levelSize);
  }
}
