package io.kindred.embedders.lineage.sketch;

import io.kindred.storage.checkpoint.StoredTensor;

/** A stored tensor as a plane, cut off where a survey of it would take too much time or memory. */
public final class TensorPlane implements Plane {
  private static final int MAX_SIDE = 1 << 18;
  private static final long MAX_VALUES = 1 << 27;

  private final StoredTensor tensor;
  private final Layout layout;
  private final float[] zeroPoints;
  private final int rows;
  private final int columns;
  private final float[] stored;

  /**
   * Makes the view.
   *
   * @param zeroPoints the values that stand for zero: one for all, for each row or for each column
   */
  public TensorPlane(StoredTensor tensor, Layout layout, float[] zeroPoints) {
    this.tensor = tensor;
    this.layout = layout;
    this.zeroPoints = zeroPoints;
    columns = (int) Math.min(layout.columns(), MAX_SIDE / layout.taps());
    rows = (int) Math.min(layout.rows(), Math.min(MAX_SIDE, MAX_VALUES / columns / layout.taps()));
    stored = new float[layout.tapsFirst() || layout.taps() == 1 ? 0 : columns * layout.taps()];
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public int taps() {
    return layout.taps();
  }

  @Override
  public void read(int row, float[] into) {
    int taps = layout.taps();
    if (stored.length == 0) {
      for (int tap = 0; tap < taps; tap++) {
        tensor.read((tap * layout.rows() + row) * layout.columns(), into, tap * columns, columns);
      }
    } else {
      tensor.read(row * layout.columns() * taps, stored, 0, stored.length);
      for (int tap = 0; tap < taps; tap++) {
        for (int column = 0; column < columns; column++) {
          into[tap * columns + column] = stored[column * taps + tap];
        }
      }
    }
    if (zeroPoints.length > 0) {
      subtractZeroPoints(row, into);
    }
  }

  private void subtractZeroPoints(int row, float[] values) {
    // ONNX quantises a matrix by its columns and a kernel by its rows.
    boolean byColumn = taps() == 1 && zeroPoints.length == layout.columns();
    float ofRow = zeroPoints[zeroPoints.length == layout.rows() ? row : 0];
    for (int i = 0, width = width(); i < width; i++) {
      values[i] -= byColumn ? zeroPoints[i] : ofRow;
    }
  }
}
