package io.kindred.embedders.lineage.trace;

/**
 * How much each trace of a model holds. The more tensors, the less, so that a sketch stays within a
 * megabyte up to about 3,000 matrices.
 *
 * @param period of a matrix's {@link Fold}
 * @param neurons between which {@link Angles} are kept
 * @param patches whether there is a {@link Patch}
 * @param balanced whether {@link Extremes} are of the balanced kurtosis, which survives rescaling
 *     but takes several passes, or else of the norms
 */
record Detail(int period, int neurons, boolean patches, boolean balanced) {
  /** A vector is always folded to this many values. */
  static final int VECTOR_PERIOD = 32;

  private static final long MOST_BALANCED = 1 << 27;

  static Detail of(long matrices, long values) {
    boolean balanced = values <= MOST_BALANCED;
    if (matrices <= 128) {
      return new Detail(32, 32, true, balanced);
    }
    if (matrices <= 384) {
      return new Detail(16, 20, true, balanced);
    }
    return matrices <= 640 ? new Detail(8, 12, true, balanced) : new Detail(8, 0, false, false);
  }

  /** Whether there are {@link Extremes}. */
  boolean extremes() {
    return patches;
  }
}
