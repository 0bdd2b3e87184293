package io.kindred.hashing;

import java.util.Arrays;

/**
 * Gives each row of a cost matrix a column of its own, at the least total cost. It finds shortest
 * augmenting paths, after Jonker and Volgenant, in O(rows² columns) time at worst and O(columns)
 * space, which it keeps between calls. Not thread-safe.
 */
public final class LinearAssignment {
  private static final int FREE = -1;

  private double[] columnPrice = new double[0];
  private double[] pathCost = new double[0];
  private int[] rowOfColumn = new int[0];
  private int[] reachedFrom = new int[0];

  /** The columns, those not yet settled by the current search first. */
  private int[] order = new int[0];

  /**
   * Solves one problem.
   *
   * @param costs finite, row by row
   * @param columnOfRow receives the answer; its length is the number of rows, at most {@code
   *     columns}
   * @return the total cost
   */
  public double solve(float[] costs, int columns, int[] columnOfRow) {
    int rows = columnOfRow.length;
    if (rows > columns || (long) rows * columns > costs.length) {
      throw new IllegalArgumentException(
          "cannot assign "
              + rows
              + " rows to "
              + columns
              + " columns by "
              + costs.length
              + " costs");
    }
    for (int i = 0; i < rows * columns; i++) {
      if (!Float.isFinite(costs[i])) {
        throw new IllegalArgumentException("the cost in row " + i / columns + " is " + costs[i]);
      }
    }
    reset(columns);
    for (int row = 0; row < rows; row++) {
      int column = findFreeColumn(costs, columns, row);
      int moved;
      do {
        moved = reachedFrom[column];
        rowOfColumn[column] = moved;
        int vacated = columnOfRow[moved];
        columnOfRow[moved] = column;
        column = vacated;
      } while (moved != row);
    }
    double total = 0;
    for (int row = 0; row < rows; row++) {
      total += costs[row * columns + columnOfRow[row]];
    }
    return total;
  }

  private void reset(int columns) {
    if (order.length < columns) {
      columnPrice = new double[columns];
      pathCost = new double[columns];
      rowOfColumn = new int[columns];
      reachedFrom = new int[columns];
      order = new int[columns];
    }
    Arrays.fill(columnPrice, 0, columns, 0);
    Arrays.fill(rowOfColumn, 0, columns, FREE);
  }

  /** Runs Dijkstra's search from a new row to the nearest free column, and updates the prices. */
  private int findFreeColumn(float[] costs, int columns, int newRow) {
    for (int column = 0; column < columns; column++) {
      order[column] = column;
      pathCost[column] = Double.POSITIVE_INFINITY;
    }
    int row = newRow;
    double toRow = 0;
    for (int open = columns; ; ) {
      int nearest = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < open; i++) {
        int column = order[i];
        double cost = toRow + costs[row * columns + column] - columnPrice[column];
        if (cost < pathCost[column]) {
          pathCost[column] = cost;
          reachedFrom[column] = row;
        }
        // Among ties a free column ends the search at once.
        if (pathCost[column] < least
            || (pathCost[column] == least && rowOfColumn[column] == FREE)) {
          least = pathCost[column];
          nearest = i;
        }
      }
      int settled = order[nearest];
      order[nearest] = order[--open];
      order[open] = settled;
      row = rowOfColumn[settled];
      if (row == FREE) {
        for (int i = open; i < columns; i++) {
          columnPrice[order[i]] -= least - pathCost[order[i]];
        }
        return settled;
      }
      toRow = least - (costs[row * columns + settled] - columnPrice[settled]);
    }
  }
}
