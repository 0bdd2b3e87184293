package io.kindred.hashing;

import static io.kindred.hashing.SortedCoordinates.MAX_LEVEL;

import java.util.Random;

/**
 * GraphHash's asymmetric Fourier features of one sorted coordinate (equations 7 to 9 of
 * "Exchangeability of GNN Representations with Applications to Graph Retrieval").
 *
 * <p>The product of a query's and a corpus item's features estimates the sum, over the rank
 * positions, of the low-pass filtered score {@code largest cost - cost(query - corpus)}, where the
 * whole range of levels is 1. Each position has its own M frequencies, and each frequency gives
 * four features. Their norm is the same for all items. Immutable.
 */
public final class FourierFeatures {
  /** The paper's frequencies a position, M. */
  public static final int FREQUENCIES = 10;

  /** The paper's low-pass cutoff, lambda. */
  public static final double CUTOFF = 100;

  private static final double SMOOTH_CUTOFF = 5;
  private static final int FEWEST_SMOOTH_WAVES = 256;
  private static final int PER_WAVE = 4;

  private final RankPositions positions;

  /** Radians a level, position by position. */
  private final float[] frequencies;

  /** The square roots of each wave's real and imaginary weight, with the weight's sign. */
  private final float[] realRoots;

  private final float[] imaginaryRoots;

  private FourierFeatures(RankPositions positions, float[][] waves) {
    this.positions = positions;
    frequencies = waves[0];
    realRoots = waves[1];
    imaginaryRoots = waves[2];
    if (frequencies.length % positions.count() != 0
        || realRoots.length != frequencies.length
        || imaginaryRoots.length != frequencies.length) {
      throw new IllegalArgumentException("the frequencies do not fit " + positions);
    }
  }

  /** Draws the frequencies for a cost. */
  public static FourierFeatures draw(
      CoordinateCost cost, RankPositions positions, int frequencies, double cutoff, Random random) {
    ScoreSpectrum spectrum = new ScoreSpectrum(cost, cutoff);
    float[][] waves = new float[3][positions.count() * frequencies];
    for (int i = 0; i < waves[0].length; i++) {
      ScoreSpectrum.Wave wave = spectrum.draw(random);
      waves[0][i] = (float) (wave.frequency() / MAX_LEVEL);
      waves[1][i] = signedRoot(wave.real() / frequencies);
      waves[2][i] = signedRoot(wave.imaginary() / frequencies);
    }
    return new FourierFeatures(positions, waves);
  }

  /**
   * Draws features that are to be reduced to a few axes. A high frequency would fill those with
   * noise, so the cutoff is lower than the paper's, and few positions get more frequencies each.
   */
  public static FourierFeatures smooth(
      CoordinateCost cost, RankPositions positions, Random random) {
    int frequencies = Math.max(FREQUENCIES, FEWEST_SMOOTH_WAVES / positions.count());
    return draw(cost, positions, frequencies, SMOOTH_CUTOFF, random);
  }

  private static float signedRoot(double value) {
    return (float) Math.copySign(Math.sqrt(Math.abs(value)), value);
  }

  /** The number of features, 4 n M. */
  public int size() {
    return PER_WAVE * frequencies.length;
  }

  RankPositions positions() {
    return positions;
  }

  /** The features that one level at one position gives. */
  float[] block(Side side, int position, int level) {
    int waves = frequencies.length / positions.count();
    float[] block = new float[PER_WAVE * waves];
    for (int m = 0; m < waves; m++) {
      int wave = position * waves + m;
      float cos = (float) StrictMath.cos((double) frequencies[wave] * level);
      float sin = (float) StrictMath.sin((double) frequencies[wave] * level);
      // The signs go on the query's side alone, and its second pair turns a product into a sine.
      boolean query = side == Side.QUERY;
      float real = query ? realRoots[wave] : Math.abs(realRoots[wave]);
      float imaginary = query ? imaginaryRoots[wave] : Math.abs(imaginaryRoots[wave]);
      block[PER_WAVE * m] = real * cos;
      block[PER_WAVE * m + 1] = real * sin;
      block[PER_WAVE * m + 2] = imaginary * (query ? -sin : cos);
      block[PER_WAVE * m + 3] = imaginary * (query ? cos : sin);
    }
    return block;
  }

  /** One side's features, for training; a {@link FourierMap} is the quick way to use them. */
  public Explicit explicit(Side side) {
    return new Explicit(side);
  }

  /** Spells features out, keeping the blocks that it has computed. Not thread-safe. */
  public final class Explicit {
    private final Side side;
    private final float[][] blocks = new float[positions.count() * (MAX_LEVEL + 1)][];

    private Explicit(Side side) {
      this.side = side;
    }

    /** The features of one of the item's coordinates. */
    public float[] of(SortedCoordinates item, int coordinate) {
      float[] features = new float[size()];
      int reached = positions.reachedBy(item);
      for (int position = 0; position < positions.count(); position++) {
        int level = position < reached ? positions.level(item, position, coordinate) : 0;
        int slot = position * (MAX_LEVEL + 1) + level;
        if (blocks[slot] == null) {
          blocks[slot] = block(side, position, level);
        }
        float[] block = blocks[slot];
        System.arraycopy(block, 0, features, position * block.length, block.length);
      }
      return features;
    }
  }

  /** Writes {@code positions stride frequencies[] realRoots[] imaginaryRoots[]}. */
  void write(FloatWriter out) {
    out.integer(positions.count()).integer(positions.stride());
    out.array(frequencies).array(realRoots).array(imaginaryRoots);
  }

  static FourierFeatures read(FloatReader in) {
    RankPositions positions = new RankPositions(in.integer(), in.integer());
    return new FourierFeatures(positions, new float[][] {in.array(), in.array(), in.array()});
  }
}
