package io.kindred.embedders.lineage.trace;

/**
 * The cells in which folds are compared with that of one tensor.
 *
 * <p>What all the rows of a tensor share adds up in a fold, where the rest partly cancels. A grid
 * shrinks that part back to its true weight, and does the same for the columns.
 *
 * @param rows the tensor's rows; likewise the columns
 */
public record Grid(int height, int width, long rows, long columns) {
  /** The grid of a tensor at these periods. */
  public static Grid of(Trace trace, int rowPeriod, int columnPeriod) {
    return new Grid(
        (int) Math.min(trace.rows(), rowPeriod),
        (int) Math.min(trace.columns(), columnPeriod),
        trace.rows(),
        trace.columns());
  }

  public int cells() {
    return height * width;
  }

  /** A vector whose lengths and angles estimate those of the tensor's values. */
  public double[] view(Trace trace) {
    double[] sums = trace.fold().sums(height, width);
    for (int c = 0; c < width && rows > height; c++) {
      shrinkMean(sums, c, width, height, (double) rows / height);
    }
    for (int r = 0; r < height && columns > width; r++) {
      shrinkMean(sums, r * width, 1, width, (double) columns / width);
    }
    return sums;
  }

  private static void shrinkMean(double[] sums, int first, int step, int count, double terms) {
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += sums[first + i * step];
    }
    double excess = total / count * (1 - 1 / Math.sqrt(terms));
    for (int i = 0; i < count; i++) {
      sums[first + i * step] -= excess;
    }
  }
}
