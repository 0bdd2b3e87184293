package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.hashing.LinearAssignment;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Pairs rows with columns of a table of scores. */
final class Assignments {
  private Assignments() {}

  /** The column for each row, or -1, so that the scores have the greatest sum. */
  static int[] optimal(float[][] scores) {
    int columns = scores[0].length;
    int[] partners = new int[scores.length];
    if (scores.length > columns) {
      Arrays.fill(partners, -1);
      int[] rows = optimal(Matrices.transpose(scores));
      IntStream.range(0, columns).forEach(column -> partners[rows[column]] = column);
      return partners;
    }
    float[] costs = new float[scores.length * columns];
    for (int i = 0; i < costs.length; i++) {
      costs[i] = -scores[i / columns][i % columns];
    }
    new LinearAssignment().solve(costs, columns, partners);
    return partners;
  }

  /**
   * The same by rounds of mutual favourites. It is faster, and never gives up a sure pair to suit
   * rows that have no partner.
   */
  static int[] greedy(float[][] scores) {
    int[] partners = new int[scores.length];
    Arrays.fill(partners, -1);
    int[] rows = IntStream.range(0, scores.length).toArray();
    int[] columns = IntStream.range(0, scores[0].length).toArray();
    boolean[] taken = new boolean[columns.length];
    while (rows.length > 0 && columns.length > 0) {
      int[] favouriteColumn = new int[scores.length];
      int[] favouriteRow = new int[taken.length];
      float[] columnBest = new float[taken.length];
      Arrays.fill(columnBest, Float.NEGATIVE_INFINITY);
      for (int row : rows) {
        float best = Float.NEGATIVE_INFINITY;
        for (int column : columns) {
          float score = scores[row][column];
          if (score > best) {
            best = score;
            favouriteColumn[row] = column;
          }
          if (score > columnBest[column]) {
            columnBest[column] = score;
            favouriteRow[column] = row;
          }
        }
      }
      for (int row : rows) {
        if (favouriteRow[favouriteColumn[row]] == row) {
          partners[row] = favouriteColumn[row];
          taken[partners[row]] = true;
        }
      }
      rows = Arrays.stream(rows).filter(row -> partners[row] < 0).toArray();
      columns = Arrays.stream(columns).filter(column -> !taken[column]).toArray();
    }
    return partners;
  }

  /** Undoes all pairs but the {@code count} with the highest scores. */
  static void keepBest(int[] partners, float[][] scores, int count) {
    float[] won = new float[partners.length];
    for (int row = 0; row < won.length; row++) {
      won[row] = partners[row] < 0 ? Float.NEGATIVE_INFINITY : scores[row][partners[row]];
    }
    Arrays.stream(Ranking.descending(won)).skip(count).forEach(row -> partners[row] = -1);
  }

  /** The scores of the pairs. */
  static float[] scoresOf(int[] partners, float[][] scores) {
    float[] won = new float[partners.length];
    int count = 0;
    for (int row = 0; row < won.length; row++) {
      if (partners[row] >= 0) {
        won[count++] = scores[row][partners[row]];
      }
    }
    return Arrays.copyOf(won, count);
  }
}
