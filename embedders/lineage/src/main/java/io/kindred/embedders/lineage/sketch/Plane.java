package io.kindred.embedders.lineage.sketch;

/** The leading rows and columns of a layer, read one row at a time. Not thread-safe. */
public interface Plane {
  int rows();

  int columns();

  int taps();

  /**
   * Fills {@code into} tap by tap: the value of a tap and column is at {@code tap * columns +
   * column}.
   */
  void read(int row, float[] into);

  default int width() {
    return columns() * taps();
  }

  default long size() {
    return (long) rows() * width();
  }

  /** The plane, copied to the heap if it is small. */
  static Plane forManyPasses(Plane plane) {
    return plane.size() + 16L * plane.rows() <= 1 << 20 ? Held.copyOf(plane) : plane;
  }

  /** A plane on the heap. */
  record Held(float[][] values, int columns, int taps) implements Plane {
    static Held copyOf(Plane plane) {
      float[][] values = new float[plane.rows()][plane.width()];
      for (int row = 0; row < values.length; row++) {
        plane.read(row, values[row]);
      }
      return new Held(values, plane.columns(), plane.taps());
    }

    @Override
    public int rows() {
      return values.length;
    }

    @Override
    public void read(int row, float[] into) {
      System.arraycopy(values[row], 0, into, 0, width());
    }
  }
}
