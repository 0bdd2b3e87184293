package io.kindred.embedders.lineage.trace;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A block of neighbouring values, which shows how they were rounded, scaled or pruned. It lies
 * within one group of any common quantisation scheme, along either side.
 *
 * @param cells row by row, in bfloat16
 */
public record Patch(int rows, int columns, short[] cells) {
  static final Patch NONE = new Patch(0, 0, new short[0]);

  /** The longest side. */
  static final int SIDE = 16;

  private static final long STREAM = 0x7061746368L;

  /** Where the patch begins on a side of this length; not at 0, where special tokens lie. */
  static long start(long length) {
    long blocks = Math.min(length, 1 << 14) / SIDE;
    return blocks < 2 ? 0 : SIDE * (1 + Math.floorMod(SplitMix64.at(STREAM, blocks), blocks - 1));
  }

  static Patch of(float[][] values) {
    int columns = values[0].length;
    short[] cells = new short[values.length * columns];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = SmallFloats.toBf16(values[i / columns][i % columns]);
    }
    return new Patch(values.length, columns, cells);
  }

  public float at(int row, int column) {
    return SmallFloats.fromBf16(cells[row * columns + column]);
  }

  public long zeros() {
    return IntStream.range(0, cells.length).filter(i -> (cells[i] & Short.MAX_VALUE) == 0).count();
  }

  /** The values of the leading rows and columns, row by row. */
  public double[] corner(int height, int width) {
    double[] values = new double[height * width];
    Arrays.setAll(values, i -> at(i / width, i % width));
    return values;
  }

  public Patch transpose() {
    short[] turned = new short[cells.length];
    for (int i = 0; i < cells.length; i++) {
      turned[i % columns * rows + i / columns] = cells[i];
    }
    return new Patch(columns, rows, turned);
  }

  /** Whether the rows or the columns take so few values that they must have been quantised. */
  boolean hasFewLevels() {
    return rows >= 8 && columns >= 8 && (rowsRepeat() || transpose().rowsRepeat());
  }

  private boolean rowsRepeat() {
    int live = 0;
    int repeats = 0;
    for (int r = 0; r < rows; r++) {
      short[] row = Arrays.copyOfRange(cells, r * columns, (r + 1) * columns);
      Arrays.sort(row);
      for (int c = 0; c < columns; c++) {
        boolean zero = (row[c] & Short.MAX_VALUE) == 0;
        live += zero ? 0 : 1;
        repeats += !zero && c > 0 && row[c] == row[c - 1] ? 1 : 0;
      }
    }
    return repeats >= 16 && repeats * 5 > live;
  }
}
