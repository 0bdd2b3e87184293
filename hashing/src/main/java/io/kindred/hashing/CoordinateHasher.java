package io.kindred.hashing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * GraphHash's hashing as published (Algorithms 1 and 2): each coordinate has one table, and its
 * bucket is a fixed subset of the bits {@code sign(W z)}, where {@code z} is that coordinate's
 * Fourier features, mapped or not. A query looks in one bucket a table.
 */
public final class CoordinateHasher implements StoredHasher {
  /** The paper's code length. */
  public static final int CODE_BITS = 64;

  /** The most bits that a bucket may take. */
  public static final int MOST_BUCKET_BITS = 16;

  static final int LAYOUT = 1;

  private final FourierMap query;
  private final FourierMap corpus;

  /** Table by table, the code's bits that make a bucket. */
  private final int[] chosenBits;

  private final int bucketBits;

  private CoordinateHasher(FourierMap query, FourierMap corpus, int bucketBits, int[] chosenBits) {
    if (query.outputs() != CODE_BITS || corpus.outputs() != CODE_BITS) {
      throw new IllegalArgumentException("need " + CODE_BITS + " hyperplanes on both sides");
    }
    if (bucketBits < 1 || bucketBits > MOST_BUCKET_BITS || chosenBits.length % bucketBits != 0) {
      throw new IllegalArgumentException(chosenBits.length + " bits in buckets of " + bucketBits);
    }
    this.query = query;
    this.corpus = corpus;
    this.bucketBits = bucketBits;
    this.chosenBits = chosenBits;
  }

  /**
   * The size of the tables.
   *
   * @param count how many of the coordinates have one
   * @param bucketBits how many bits of a code make a bucket
   */
  public record Tables(int count, int bucketBits) {}

  /** Hashes by the signs of the two maps' outputs: the feature map and then the hyperplanes. */
  public static CoordinateHasher of(
      FourierMap query, FourierMap corpus, Tables tables, Random random) {
    int[] chosen = new int[tables.count * tables.bucketBits];
    List<Integer> bits = new ArrayList<>(IntStream.range(0, CODE_BITS).boxed().toList());
    for (int i = 0; i < chosen.length; i++) {
      if (i % tables.bucketBits == 0) {
        Collections.shuffle(bits, random);
      }
      chosen[i] = bits.get(i % tables.bucketBits);
    }
    return new CoordinateHasher(query, corpus, tables.bucketBits, chosen);
  }

  /** Hashes by random hyperplanes straight on the features, with nothing learned. */
  public static CoordinateHasher random(FourierFeatures features, Tables tables, Random random) {
    AffineMap hyperplanes = AffineMap.randomHyperplanes(features.size(), CODE_BITS, random);
    return of(
        new FourierMap(features, Side.QUERY, hyperplanes),
        new FourierMap(features, Side.CORPUS, hyperplanes),
        tables,
        random);
  }

  /** Each coordinate's whole code. */
  public long[] codes(SortedCoordinates item, Side side) {
    float[] margins = (side == Side.QUERY ? query : corpus).apply(item);
    long[] codes = new long[item.dimension()];
    for (int i = 0; i < margins.length; i++) {
      codes[i / CODE_BITS] |= (margins[i] > 0 ? 1L : 0L) << (i % CODE_BITS);
    }
    return codes;
  }

  @Override
  public int bucketCount() {
    return (chosenBits.length / bucketBits) << bucketBits;
  }

  @Override
  public int[] corpusBuckets(SortedCoordinates item) {
    return buckets(codes(item, Side.CORPUS));
  }

  @Override
  public int[] queryBuckets(SortedCoordinates item) {
    return buckets(codes(item, Side.QUERY));
  }

  private int[] buckets(long[] codes) {
    int[] buckets = new int[chosenBits.length / bucketBits];
    for (int table = 0; table < buckets.length; table++) {
      int bucket = table;
      for (int i = 0; i < bucketBits; i++) {
        bucket = 2 * bucket + (int) ((codes[table] >>> chosenBits[table * bucketBits + i]) & 1);
      }
      buckets[table] = bucket;
    }
    return buckets;
  }

  /** Writes {@code layout queryMap corpusMap bucketBits chosenBits[]}. */
  @Override
  public float[] toFloats() {
    FloatWriter out = new FloatWriter().integer(LAYOUT);
    query.write(out);
    corpus.write(out);
    return out.integer(bucketBits).array(chosenBits).toArray();
  }

  static CoordinateHasher read(FloatReader in) {
    return new CoordinateHasher(
        FourierMap.read(in), FourierMap.read(in), in.integer(), in.integers());
  }
}
