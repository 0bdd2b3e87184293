package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import org.jspecify.annotations.Nullable;

/**
 * How codes become real values: {@code (code - zeroPoint) * scale * factor + bias}, with a scale,
 * zero point and bias for each group. One zero point or bias may serve all groups.
 */
public record Scaling(
    Grouping grouping,
    StoredTensor scales,
    @Nullable StoredTensor zeroPoints,
    @Nullable StoredTensor biases,
    float factor) {
  public Scaling {
    long groups = grouping.groups();
    PackingException.require(scales.size() == groups, "its scales do not fit its shape");
    PackingException.require(
        fits(zeroPoints, groups) && fits(biases, groups), "its zero points do not fit its scales");
  }

  private static boolean fits(@Nullable StoredTensor values, long groups) {
    return values == null || values.size() == 1 || values.size() == groups;
  }

  public static Scaling of(Grouping grouping, StoredTensor scales) {
    return new Scaling(grouping, scales, null, null, 1);
  }

  public Scaling zeroAt(@Nullable StoredTensor newZeroPoints) {
    return new Scaling(grouping, scales, newZeroPoints, biases, factor);
  }

  public Scaling plus(StoredTensor newBiases) {
    return new Scaling(grouping, scales, zeroPoints, newBiases, factor);
  }

  public Scaling times(float newFactor) {
    return new Scaling(grouping, scales, zeroPoints, biases, newFactor);
  }

  /** The real values of these codes, in their shape. */
  public StoredTensor apply(String name, String dtype, StoredTensor codes) {
    return apply(name, dtype, codes, codes.shape());
  }

  /** The same in another shape of as many values. */
  public StoredTensor apply(String name, String dtype, StoredTensor codes, long[] shape) {
    return new ScaledTensor(name, shape, dtype, codes, this);
  }
}
