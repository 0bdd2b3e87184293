package io.kindred.index.match;

import java.util.Arrays;

/**
 * The cheapest assignment of a {@link BranchCosts} matrix, kept up to date as a search fixes pairs.
 *
 * <p>It holds a price for each row and column such that no cell is below the sum of its two. The
 * sum of all prices is then a lower bound at every moment, so solving can stop as soon as that
 * passes a limit. Fixing a pair only raises cells, so the prices stay valid, and just the few pairs
 * that lost their equality need a new shortest augmenting path: O(n^2) each, where solving anew is
 * O(n^3).
 */
final class DualAssignment {
  private final BranchCosts costs;
  private int size;

  /** The open rows and columns are the first {@link #open} of these. */
  int[] rows = {};

  int[] columns = {};
  int open;

  /** One frame for each depth of the search: {@link #frame} is where the current one starts. */
  private long[] rowPrice = {};

  private long[] columnPrice = {};
  private int[] columnOfRow = {};
  private int frame;

  private int[] rowOfColumn = {};
  private long[] distance = {};
  private int[] reachedFrom = {};
  private int[] unvisited = {};

  DualAssignment(BranchCosts costs) {
    this.costs = costs;
  }

  /** Starts on a fresh matrix, with each row priced at its cheapest cell. */
  void reset() {
    size = costs.size();
    open = size;
    frame = 0;
    if (rows.length < size) {
      rows = new int[2 * size];
      columns = new int[2 * size];
      rowOfColumn = new int[2 * size];
      distance = new long[2 * size];
      reachedFrom = new int[2 * size];
      unvisited = new int[2 * size];
    }
    reserveFrame();
    for (int i = 0; i < size; i++) {
      rows[i] = i;
      columns[i] = i;
      columnPrice[i] = 0;
      rowOfColumn[i] = -1;
    }
    for (int row = 0; row < size; row++) {
      // Doubled, with the low bit set for a taken column: a free one wins a tie.
      long best = Long.MAX_VALUE;
      int bestColumn = 0;
      for (int column = 0; column < size; column++) {
        long rank = 2 * costs.cell(row, column) + (rowOfColumn[column] >= 0 ? 1 : 0);
        if (rank < best) {
          best = rank;
          bestColumn = column;
        }
      }
      rowPrice[row] = best >> 1;
      columnOfRow[row] = (best & 1) == 0 ? bestColumn : -1;
      if ((best & 1) == 0) {
        rowOfColumn[bestColumn] = row;
      }
    }
  }

  /** The least that pairing this row and column adds to the bound. */
  long reducedCost(int row, int column) {
    return costs.cell(row, column) - rowPrice[frame + row] - columnPrice[frame + column];
  }

  /** The row's column in the solved assignment. */
  int columnOf(int row) {
    return columnOfRow[frame + row];
  }

  /** Takes a row and a column out of the problem. */
  void push(int row, int column) {
    open--;
    moveLast(rows, row);
    moveLast(columns, column);
    frame += size;
    reserveFrame();
    System.arraycopy(rowPrice, frame - size, rowPrice, frame, size);
    System.arraycopy(columnPrice, frame - size, columnPrice, frame, size);
    System.arraycopy(columnOfRow, frame - size, columnOfRow, frame, size);
  }

  /** Goes back to the solution before the latest {@link #push}. */
  void pop() {
    open++;
    frame -= size;
  }

  /** The cost of the cheapest assignment; or, if that exceeds the limit, a bound that does too. */
  long solve(long limit) {
    long bound = 0;
    for (int i = 0; i < open; i++) {
      rowOfColumn[columns[i]] = -1;
      bound += rowPrice[frame + rows[i]] + columnPrice[frame + columns[i]];
    }
    for (int i = 0; i < open; i++) {
      int row = rows[i];
      int column = columnOfRow[frame + row];
      if (column >= 0 && !costs.columns.assigned[column] && reducedCost(row, column) == 0) {
        rowOfColumn[column] = row;
      } else {
        columnOfRow[frame + row] = -1;
      }
    }
    for (int i = 0; i < open && bound <= limit; i++) {
      if (columnOfRow[frame + rows[i]] < 0) {
        bound += augment(rows[i], limit - bound);
      }
    }
    return bound;
  }

  /**
   * Matches a free row by Dijkstra's method. Returns the rise of the bound, giving up past slack.
   */
  private long augment(int start, long slack) {
    int left = open;
    for (int i = 0; i < open; i++) {
      unvisited[i] = columns[i];
      distance[columns[i]] = CostUnits.UNLIMITED;
    }
    int row = start;
    long reached = 0;
    while (true) {
      long best = Long.MAX_VALUE;
      int bestSlot = 0;
      for (int i = 0; i < left; i++) {
        int column = unvisited[i];
        long through = reached + reducedCost(row, column);
        if (through < distance[column]) {
          distance[column] = through;
          reachedFrom[column] = row;
        }
        long rank = 2 * distance[column] + (rowOfColumn[column] >= 0 ? 1 : 0);
        if (rank < best) {
          best = rank;
          bestSlot = i;
        }
      }
      reached = best >> 1;
      if (reached > slack) {
        return reached;
      }
      int column = unvisited[bestSlot];
      unvisited[bestSlot] = unvisited[--left];
      unvisited[left] = column;
      if (rowOfColumn[column] < 0) {
        reprice(start, left + 1, reached);
        flipPath(start, column);
        return reached;
      }
      row = rowOfColumn[column];
    }
  }

  private void reprice(int start, int firstVisited, long reached) {
    rowPrice[frame + start] += reached;
    for (int i = firstVisited; i < open; i++) {
      int column = unvisited[i];
      long gain = reached - distance[column];
      columnPrice[frame + column] -= gain;
      rowPrice[frame + rowOfColumn[column]] += gain;
    }
  }

  private void flipPath(int start, int freeColumn) {
    int column = freeColumn;
    int row;
    do {
      row = reachedFrom[column];
      int previous = columnOfRow[frame + row];
      columnOfRow[frame + row] = column;
      rowOfColumn[column] = row;
      column = previous;
    } while (row != start);
  }

  private void moveLast(int[] members, int member) {
    int slot = 0;
    while (members[slot] != member) {
      slot++;
    }
    members[slot] = members[open];
    members[open] = member;
  }

  private void reserveFrame() {
    if (rowPrice.length < frame + size) {
      rowPrice = Arrays.copyOf(rowPrice, 2 * (frame + size));
      columnPrice = Arrays.copyOf(columnPrice, rowPrice.length);
      columnOfRow = Arrays.copyOf(columnOfRow, rowPrice.length);
    }
  }
}
