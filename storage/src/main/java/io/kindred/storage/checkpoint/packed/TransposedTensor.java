package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import java.lang.ref.WeakReference;

/**
 * A tensor with its last two axes swapped. One row takes a value from every row of the source, so a
 * band of rows is unpacked at once, and kept until the garbage collector wants its room.
 */
public final class TransposedTensor extends ComputedTensor {
  private static final int BAND_VALUES = 1 << 20;
  private static final int MAX_BAND_ROWS = 256;

  /** Reading fewer values than this one by one costs less than a band. */
  private static final int FEW_VALUES = 16;

  /**
   * So many columns are turned at once that each row gets a whole line of the processor's cache.
   */
  private static final int TILE = 16;

  private record Band(long firstRow, float[][] rows) {}

  private final StoredTensor source;
  private final long rows;
  private final long columns;
  private volatile WeakReference<Band> latest = new WeakReference<>(null);

  public TransposedTensor(StoredTensor source) {
    super(source.name(), swapped(source.shape()), source.dtype());
    this.source = source;
    long[] shape = shape();
    this.rows = shape[shape.length - 2];
    this.columns = shape[shape.length - 1];
  }

  private static long[] swapped(long[] shape) {
    long[] swapped = shape.clone();
    swapped[shape.length - 1] = shape[shape.length - 2];
    swapped[shape.length - 2] = shape[shape.length - 1];
    return swapped;
  }

  @Override
  protected void compute(long from, float[] into, int offset, int length) {
    Band band = latest.get();
    for (int done = 0; done < length; ) {
      long row = (from + done) / columns;
      long column = (from + done) % columns;
      int count = (int) Math.min(length - done, columns - column);
      if (band == null || row < band.firstRow || row >= band.firstRow + band.rows.length) {
        band = length < FEW_VALUES || columns > BAND_VALUES ? null : band(row);
      }
      if (band == null) {
        for (int i = 0; i < count; i++) {
          source.read(sourcePosition(row, column + i), into, offset + done + i, 1);
        }
      } else {
        System.arraycopy(
            band.rows[(int) (row - band.firstRow)], (int) column, into, offset + done, count);
      }
      done += count;
    }
  }

  private Band band(long row) {
    long height = Math.min(MAX_BAND_ROWS, Long.highestOneBit(BAND_VALUES / columns));
    long firstRow = row - row % rows % height;
    int count = (int) Math.min(height, rows - firstRow % rows);
    float[][] values = new float[count][(int) columns];
    float[] tile = new float[TILE * count];
    for (int first = 0; first < columns; first += TILE) {
      int width = (int) Math.min(TILE, columns - first);
      for (int i = 0; i < width; i++) {
        source.read(sourcePosition(firstRow, (long) first + i), tile, i * count, count);
      }
      turn(tile, width, values, first);
    }
    Band band = new Band(firstRow, values);
    latest = new WeakReference<>(band);
    return band;
  }

  private static void turn(float[] tile, int width, float[][] band, int firstColumn) {
    for (int row = 0; row < band.length; row++) {
      float[] values = band[row];
      for (int i = 0; i < width; i++) {
        values[firstColumn + i] = tile[i * band.length + row];
      }
    }
  }

  /** Rows are counted through all the leading axes. */
  private long sourcePosition(long row, long column) {
    return (row / rows * columns + column) * rows + row % rows;
  }
}
