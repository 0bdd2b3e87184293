package io.kindred.storage.checkpoint;

/** A tensor under another name. */
record RenamedTensor(String name, StoredTensor values) implements StoredTensor {
  @Override
  public long[] shape() {
    return values.shape();
  }

  @Override
  public Kind kind() {
    return values.kind();
  }

  @Override
  public String dtype() {
    return values.dtype();
  }

  @Override
  public void read(long from, float[] into, int offset, int length) {
    values.read(from, into, offset, length);
  }

  @Override
  public void read(long from, double[] into, int offset, int length) {
    values.read(from, into, offset, length);
  }
}
