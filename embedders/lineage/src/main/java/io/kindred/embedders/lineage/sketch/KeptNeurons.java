package io.kindred.embedders.lineage.sketch;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The neurons that a sketch keeps on one side of a layer, in their original order. Where it cannot
 * keep all, it keeps some for their place and some for a key that survives permutation.
 *
 * @param length the number of neurons in the model
 * @param live how many of those surveyed have any weight
 * @param indices the place of each kept neuron in the model
 * @param roles {@link #PLACED}, {@link #KEYED} or both, for each
 * @param scales what balancing divided each by
 * @param signatures {@link #SIGNATURE} numbers for each, which describe the sizes of all its
 *     balanced weights, kept or not
 */
public record KeptNeurons(
    long length, int live, int[] indices, byte[] roles, float[] scales, short[] signatures) {
  /** Kept for its place: models of this shape all keep it. */
  public static final int PLACED = 1;

  /** Kept for its key: permuted copies keep it too. */
  public static final int KEYED = 2;

  /** The length of a signature. */
  public static final int SIGNATURE = 5;

  /** The stored value of a signature coordinate of 1. */
  static final float SIGNATURE_UNIT = Short.MAX_VALUE;

  /** A side whose roles, scales and signatures are yet to be filled in. */
  static KeptNeurons blank(long length, int live, int[] indices) {
    int count = indices.length;
    return new KeptNeurons(
        length, live, indices, new byte[count], new float[count], new short[count * SIGNATURE]);
  }

  /** The number of neurons kept. */
  public int count() {
    return indices.length;
  }

  /** Whether every neuron with any weight is kept. */
  public boolean whole() {
    return indices.length == live;
  }

  /** The kept neurons that have this role. */
  public int[] withRole(int role) {
    return IntStream.range(0, count()).filter(i -> has(i, role)).toArray();
  }

  public boolean has(int neuron, int role) {
    return (roles[neuron] & role) != 0;
  }

  /** The mean of a cosine wave over the neuron's balanced weights. */
  public float signature(int neuron, int wave) {
    return signatures[neuron * SIGNATURE + wave] / SIGNATURE_UNIT;
  }

  /** Where the neuron of this place in the model is kept; negative if it is not. */
  public int find(int index) {
    return Arrays.binarySearch(indices, index);
  }
}
