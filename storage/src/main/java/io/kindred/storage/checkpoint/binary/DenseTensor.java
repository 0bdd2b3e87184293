package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.checkpoint.StoredTensor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** A tensor of plain values in a file, contiguous or with any strides. */
public final class DenseTensor implements StoredTensor {
  private interface Run {
    void decode(ByteBuffer bytes, int step, int done, int count);
  }

  private final TensorHeader header;
  private final ScalarType type;
  private final Bytes data;

  // The axes, fastest first, with neighbours merged where memory runs on. Steps are in bytes.
  private final long[] extents;
  private final long[] steps;

  private DenseTensor(TensorHeader header, ScalarType type, Bytes data, long[] strides) {
    this.header = header;
    this.type = type;
    this.data = data;
    long[] shape = header.shape();
    long[] merged = new long[shape.length + 1];
    long[] mergedSteps = new long[shape.length + 1];
    merged[0] = 1;
    mergedSteps[0] = type.width();
    int last = 0;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      if (shape[axis] <= 1) {
        continue;
      }
      long step = strides[axis] * type.width();
      if (step == merged[last] * mergedSteps[last]) {
        merged[last] *= shape[axis];
      } else {
        last += merged[last] == 1 ? 0 : 1;
        merged[last] = shape[axis];
        mergedSteps[last] = step;
      }
    }
    this.extents = Arrays.copyOf(merged, last + 1);
    this.steps = Arrays.copyOf(mergedSteps, last + 1);
  }

  /** The tensor at the start of {@code data}, last axis fastest. */
  public static DenseTensor rowMajor(TensorHeader header, ScalarType type, Bytes data) {
    return strided(header, type, data, rowMajorStrides(header.shape()));
  }

  /** The strides of a contiguous tensor, in values. */
  public static long[] rowMajorStrides(long[] shape) {
    long[] strides = new long[shape.length];
    long stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      stride *= shape[axis];
    }
    return strides;
  }

  /** The tensor at the start of {@code data}, first axis fastest. */
  public static DenseTensor columnMajor(TensorHeader header, ScalarType type, Bytes data) {
    long[] strides = new long[header.shape().length];
    long stride = 1;
    for (int axis = 0; axis < strides.length; axis++) {
      strides[axis] = stride;
      stride *= header.shape()[axis];
    }
    return strided(header, type, data, strides);
  }

  /** The tensor at the start of {@code data}, with strides counted in values. */
  public static DenseTensor strided(
      TensorHeader header, ScalarType type, Bytes data, long[] strides) {
    long[] shape = header.shape();
    if (strides.length != shape.length || Arrays.stream(strides).anyMatch(stride -> stride < 0)) {
      throw data.error("damaged: the strides of " + header.what() + " do not fit its shape");
    }
    // A double cannot overflow here, and is exact for any span that a file can hold.
    double span = 1;
    for (int axis = 0; axis < shape.length; axis++) {
      span += (double) (shape[axis] - 1) * (double) strides[axis];
    }
    long bytes = header.size() == 0 ? 0 : (long) (span * type.width());
    return new DenseTensor(header, type, data.slice(0, bytes, header.what()), strides);
  }

  /** The stored bytes, if the values lie in row-major order without gaps, low byte first. */
  public Optional<Bytes> contiguousBytes() {
    boolean contiguous = steps.length == 1 && steps[0] == type.width();
    return contiguous && (type.width() == 1 || data.order() == ByteOrder.LITTLE_ENDIAN)
        ? Optional.of(data)
        : Optional.empty();
  }

  public ScalarType type() {
    return type;
  }

  @Override
  public String name() {
    return header.name();
  }

  @Override
  public long[] shape() {
    return header.shape().clone();
  }

  @Override
  public long size() {
    return header.size();
  }

  @Override
  public Kind kind() {
    return type.kind();
  }

  @Override
  public String dtype() {
    return type.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public void read(long from, float[] into, int offset, int length) {
    forEachRun(
        from,
        length,
        (bytes, step, done, count) -> type.decode(bytes, step, into, offset + done, count));
  }

  @Override
  public void read(long from, double[] into, int offset, int length) {
    forEachRun(
        from,
        length,
        (bytes, step, done, count) -> {
          for (int i = 0; i < count; i++) {
            into[offset + done + i] = type.get(bytes, i * step);
          }
        });
  }

  /** Cuts a range into runs along the fastest axis that each fit one window. */
  private void forEachRun(long from, int length, Run run) {
    Objects.checkFromIndexSize(from, length, size());
    long perWindow = Math.max(1, Bytes.MAX_WINDOW / Math.max(steps[0], 1));
    int step = (int) Math.min(steps[0], Bytes.MAX_WINDOW);
    for (int done = 0; done < length; ) {
      long position = from + done;
      long leftInRow = extents[0] - position % extents[0];
      int count = (int) Math.min(length - done, Math.min(leftInRow, perWindow));
      ByteBuffer window = data.window(address(position), (count - 1) * step + type.width());
      try {
        run.decode(window, step, done, count);
      } catch (InternalError e) {
        throw data.shrank(e);
      }
      done += count;
    }
  }

  private long address(long position) {
    long address = 0;
    long rest = position;
    for (int axis = 0; axis < extents.length; axis++) {
      address += rest % extents[axis] * steps[axis];
      rest /= extents[axis];
    }
    return address;
  }
}
