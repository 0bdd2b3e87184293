package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Codes read as the real values that a {@link Scaling} makes of them. */
final class ScaledTensor extends ComputedTensor {
  private static final int AT_ONCE = 1 << 14;

  private final StoredTensor codes;
  private final Scaling scaling;

  ScaledTensor(String name, long[] shape, String dtype, StoredTensor codes, Scaling scaling) {
    super(name, shape, dtype);
    this.codes = codes;
    this.scaling = scaling;
  }

  @Override
  protected void compute(long from, float[] into, int offset, int length) {
    codes.read(from, into, offset, length);
    Grouping grouping = scaling.grouping();
    long rowLength = grouping.rowLength();
    for (int done = 0; done < length; ) {
      long column = (from + done) % rowLength;
      long firstGroup = grouping.firstGroup((from + done) / rowLength);
      int count = (int) Math.min(Math.min(length - done, AT_ONCE), rowLength - column);
      StoredTensor index = grouping.columnIndex();
      if (index == null) {
        scaleRuns(firstGroup, column, into, offset + done, count);
      } else {
        scaleIndexed(firstGroup, values(index, column, count), into, offset + done);
      }
      done += count;
    }
  }

  private void scaleRuns(long firstGroup, long column, float[] into, int offset, int count) {
    long run = scaling.grouping().run();
    int groups = (int) ((column + count - 1) / run - column / run) + 1;
    Groups own = groups(firstGroup + column / run, groups);
    if (run == 1) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = (into[offset + i] - own.zeroPoints[i]) * own.scales[i] + own.biases[i];
      }
      return;
    }
    long end = -(column % run);
    for (int group = 0, at = offset; group < groups; group++) {
      float scale = own.scales[group];
      float zeroPoint = own.zeroPoints[group];
      float bias = own.biases[group];
      end += run;
      for (int stop = offset + (int) Math.min(end, count); at < stop; at++) {
        into[at] = (into[at] - zeroPoint) * scale + bias;
      }
    }
  }

  private void scaleIndexed(long firstGroup, float[] index, float[] into, int offset) {
    Groups own = groups(firstGroup, (int) scaling.grouping().groupsInRow());
    for (int i = 0; i < index.length; i++) {
      int group = (int) index[i];
      into[offset + i] =
          (into[offset + i] - own.zeroPoints[group]) * own.scales[group] + own.biases[group];
    }
  }

  private record Groups(float[] scales, float[] zeroPoints, float[] biases) {}

  private Groups groups(long first, int count) {
    float[] scales = values(scaling.scales(), first, count);
    for (int i = 0; i < count; i++) {
      scales[i] *= scaling.factor();
    }
    return new Groups(
        scales, values(scaling.zeroPoints(), first, count), values(scaling.biases(), first, count));
  }

  private static float[] values(@Nullable StoredTensor tensor, long first, int count) {
    float[] values = new float[count];
    if (tensor != null && tensor.size() == 1) {
      tensor.read(0, values, 0, 1);
      Arrays.fill(values, values[0]);
    } else if (tensor != null) {
      tensor.read(first, values, 0, count);
    }
    return values;
  }
}
