package io.kindred.embedders.lineage.sketch;

/**
 * The balanced sample of one matrix, kernel or adapter product.
 *
 * @param cells row by row, then column by column, then the kept taps; companded to a byte each
 */
public record SampledLayer(Origin origin, KeptNeurons rows, KeptNeurons columns, byte[] cells) {
  private static final double STEPS = 32;
  private static final float[] VALUES = new float[256];

  static {
    for (int level = -128; level < 128; level++) {
      VALUES[level + 128] = (float) StrictMath.sinh(level / STEPS);
    }
  }

  /**
   * The tensor behind a layer.
   *
   * @param taps its kernel positions, 1 for a matrix
   * @param adapter whether it is the product of two low-rank factors
   * @param thinned whether the sketch leaves out other layers of this shape
   */
  public record Origin(
      String name, int taps, Precision precision, boolean adapter, boolean thinned) {}

  /** The byte that stands for a balanced value. Steps grow with the size, so outliers fit. */
  static byte encode(float value) {
    float size = Math.abs(value);
    int level = 0;
    for (int step = 64; step > 0; step >>= 1) {
      int above = 128 + level + step;
      level += VALUES[above - 1] + VALUES[above] <= 2 * size ? step : 0;
    }
    return (byte) (value < 0 ? -level : level);
  }

  public int keptTaps() {
    return cells.length / (rows.count() * columns.count());
  }

  /** The balanced values, laid out as the cells are. */
  public float[] values() {
    float[] values = new float[cells.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = VALUES[cells[i] + 128];
    }
    return values;
  }

  /** The number of values in the model. */
  public long size() {
    return rows.length() * columns.length() * origin.taps();
  }

  /** Such as {@code 64x32}, or {@code 64x32x9} for a kernel of nine positions. */
  public String shape() {
    return rows.length() + "x" + columns.length() + (origin.taps() > 1 ? "x" + origin.taps() : "");
  }
}
