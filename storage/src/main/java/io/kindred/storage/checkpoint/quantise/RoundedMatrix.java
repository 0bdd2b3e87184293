package io.kindred.storage.checkpoint.quantise;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import java.util.Arrays;

/**
 * A matrix rounded to evenly spaced levels, in groups within each row. Scales are exact in half
 * precision.
 *
 * @param codes row-major
 * @param scales for each row, for each group
 * @param zeroPoints likewise
 */
record RoundedMatrix(
    int rows, int columns, int groups, int[] codes, float[] scales, int[] zeroPoints) {
  /** Rounds a matrix whose columns belong to these groups. */
  static RoundedMatrix of(StoredTensor matrix, int[] groupOfColumn, int bits, boolean symmetric) {
    float[] values = matrix.toFloats();
    int columns = groupOfColumn.length;
    int rows = values.length / columns;
    int groups = Arrays.stream(groupOfColumn).max().orElseThrow() + 1;
    float[] least = new float[rows * groups];
    float[] most = new float[rows * groups];
    for (int i = 0; i < values.length; i++) {
      int group = i / columns * groups + groupOfColumn[i % columns];
      least[group] = Math.min(least[group], symmetric ? -Math.abs(values[i]) : values[i]);
      most[group] = Math.max(most[group], symmetric ? Math.abs(values[i]) : values[i]);
    }
    int top = (1 << bits) - 1;
    float[] scales = new float[least.length];
    int[] zeroPoints = new int[least.length];
    for (int group = 0; group < scales.length; group++) {
      scales[group] =
          SmallFloats.fromF16(
              SmallFloats.toF16(Math.max((most[group] - least[group]) / top, 1e-7f)));
      zeroPoints[group] =
          symmetric ? (top + 1) / 2 : Math.min(top, Math.round(-least[group] / scales[group]));
    }
    int[] codes = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      int group = i / columns * groups + groupOfColumn[i % columns];
      codes[i] =
          Math.max(0, Math.min(top, Math.round(values[i] / scales[group]) + zeroPoints[group]));
    }
    return new RoundedMatrix(rows, columns, groups, codes, scales, zeroPoints);
  }

  /** The position of the level nearest to a value, among levels in ascending order. */
  static int nearest(float[] levels, float value) {
    int found = Arrays.binarySearch(levels, value);
    int above = Math.min(found >= 0 ? found : -found - 1, levels.length - 1);
    return above > 0 && value - levels[above - 1] < levels[above] - value ? above - 1 : above;
  }
}
