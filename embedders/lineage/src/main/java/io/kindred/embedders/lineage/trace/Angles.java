package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.storage.SplitMix64;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The cosines between a few neurons of one side, chosen by their places. They survive any rotation
 * or permutation of the other side.
 *
 * @param cosines of neuron 1 with 0, of 2 with 0 and 1, and so on, scaled to fill a byte
 */
public record Angles(byte[] cosines) {
  static final Angles NONE = new Angles(new byte[0]);

  private static final long STREAM = 0x616E676C6573L;

  /** The places of the neurons; asking for fewer gives the first of the same. */
  static int[] places(int length, int count) {
    return IntStream.iterate(0, i -> i + 1)
        .map(i -> Math.floorMod(SplitMix64.at(STREAM + length, i), length))
        .distinct()
        .limit(count)
        .toArray();
  }

  /** The angles between these neurons' weights, which it scales in place. */
  static Angles between(float[][] neurons) {
    Matrices.normaliseRows(neurons);
    double[] cosines = new double[neurons.length * (neurons.length - 1) / 2];
    int at = 0;
    for (int i = 1; i < neurons.length; i++) {
      for (int j = 0; j < i; j++) {
        cosines[at++] = Matrices.dot(neurons[i], neurons[j]);
      }
    }
    double largest = Arrays.stream(cosines).map(Math::abs).max().orElse(0);
    if (!(largest > 1e-4)) {
      // Orthogonal neurons leave nothing but rounding errors.
      return NONE;
    }
    byte[] scaled = new byte[cosines.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = (byte) Math.round(cosines[i] / largest * Byte.MAX_VALUE);
    }
    return new Angles(scaled);
  }

  public int count() {
    return cosines.length;
  }

  /** Pearson's correlation of the cosines that both have; 0 if either has none. */
  public double agreement(Angles other) {
    int count = Math.min(count(), other.count());
    int ours = 0;
    int theirs = 0;
    int ourSquares = 0;
    int theirSquares = 0;
    int products = 0;
    for (int i = 0; i < count; i++) {
      ours += cosines[i];
      theirs += other.cosines[i];
      ourSquares += cosines[i] * cosines[i];
      theirSquares += other.cosines[i] * other.cosines[i];
      products += cosines[i] * other.cosines[i];
    }
    double spreads =
        ((double) count * ourSquares - (double) ours * ours)
            * ((double) count * theirSquares - (double) theirs * theirs);
    return spreads <= 0
        ? 0
        : ((double) count * products - (double) ours * theirs) / Math.sqrt(spreads);
  }
}
