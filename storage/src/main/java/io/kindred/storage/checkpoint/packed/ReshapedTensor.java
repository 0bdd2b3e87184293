package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;

/** The same real values, in the same order, under another shape of the same size. */
public final class ReshapedTensor extends ComputedTensor {
  private final StoredTensor source;

  public ReshapedTensor(StoredTensor source, long... shape) {
    super(source.name(), shape, source.dtype());
    this.source = source;
  }

  @Override
  protected void compute(long from, float[] into, int offset, int length) {
    source.read(from, into, offset, length);
  }
}
