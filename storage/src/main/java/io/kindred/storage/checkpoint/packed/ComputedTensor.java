package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BlockTensor;
import java.util.Arrays;
import java.util.Objects;

/** A tensor of real values that are worked out from others as they are read. */
public abstract class ComputedTensor implements StoredTensor {
  private final String name;
  private final long[] shape;
  private final long size;
  private final String dtype;

  protected ComputedTensor(String name, long[] shape, String dtype) {
    this.name = name;
    this.shape = shape.clone();
    this.size = Arrays.stream(shape).reduce(1, Math::multiplyExact);
    this.dtype = dtype;
  }

  /** Works out a range that is known to lie within the tensor. */
  protected abstract void compute(long from, float[] into, int offset, int length);

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final long[] shape() {
    return shape.clone();
  }

  @Override
  public final long size() {
    return size;
  }

  @Override
  public final Kind kind() {
    return Kind.FLOAT;
  }

  @Override
  public final String dtype() {
    return dtype;
  }

  @Override
  public final void read(long from, float[] into, int offset, int length) {
    Objects.checkFromIndexSize(from, length, size);
    compute(from, into, offset, length);
  }

  @Override
  public final void read(long from, double[] into, int offset, int length) {
    BlockTensor.widen(this, from, into, offset, length);
  }
}
