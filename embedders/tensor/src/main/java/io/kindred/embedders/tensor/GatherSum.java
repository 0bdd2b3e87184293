package io.kindred.embedders.tensor;

/** A {@link Backend} that has {@link Tensor#gatherSum} as one primitive. Others take three. */
public interface GatherSum {
  /** Adds row {@code rows[i]} of {@code x}, weighted, to row {@code segments[i]} of {@code out}. */
  void gatherSum(Buffer x, int[] rows, float[] weights, int[] segments, int width, Buffer out);
}
