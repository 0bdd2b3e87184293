package io.kindred.storage.checkpoint.lora;

import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Objects;

/** A tensor seen as a matrix whose rows are its first axis, or as the transpose of that. */
record MatrixView(StoredTensor source, boolean transposed) implements StoredTensor {
  @Override
  public String name() {
    return source.name();
  }

  @Override
  public long[] shape() {
    long rows = source.shape()[0];
    long columns = source.size() / rows;
    return transposed ? new long[] {columns, rows} : new long[] {rows, columns};
  }

  @Override
  public Kind kind() {
    return source.kind();
  }

  @Override
  public String dtype() {
    return source.dtype();
  }

  @Override
  public void read(long from, float[] into, int offset, int length) {
    if (!transposed) {
      source.read(from, into, offset, length);
      return;
    }
    double[] wide = new double[length];
    read(from, wide, 0, length);
    for (int i = 0; i < length; i++) {
      into[offset + i] = (float) wide[i];
    }
  }

  @Override
  public void read(long from, double[] into, int offset, int length) {
    if (!transposed) {
      source.read(from, into, offset, length);
      return;
    }
    Objects.checkFromIndexSize(from, length, size());
    long[] shape = shape();
    long width = shape[1];
    double[] column = new double[(int) (length / width) + 1];
    // The values of one column of the view are neighbours in the source.
    for (int first = 0; first < Math.min(length, width); first++) {
      long position = from + first;
      int count = (int) ((length - first - 1) / width) + 1;
      source.read(position % width * shape[0] + position / width, column, 0, count);
      for (int i = 0; i < count; i++) {
        into[(int) (offset + first + i * width)] = column[i];
      }
    }
  }
}
