package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Ranking;
import java.util.stream.IntStream;

/** Aligns two layers from links on one side, by matching each side in turn given the other. */
final class NeuronMatcher {
  private static final int MAX_ROUNDS = 5;
  private static final int FEWEST_KEPT = 6;

  private NeuronMatcher() {}

  /** The best rows for these columns, which owe nothing to this layer's values. */
  static Alignment fromColumns(Pair pair, NeuronPairs columns) {
    return Alignment.of(pair, matchRows(pair, columns, /* thorough= */ false), columns, columns);
  }

  /** Rematches both sides until they settle. */
  static Alignment refine(Alignment start, NeuronPairs givenColumns) {
    Pair pair = start.pair();
    NeuronPairs rows = start.rows();
    NeuronPairs columns = start.columns();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      NeuronPairs newColumns = matchRows(pair.transpose(), rows, /* thorough= */ true);
      NeuronPairs newRows = matchRows(pair, newColumns, /* thorough= */ true);
      boolean settled = newRows.pairsAs(rows);
      rows = newRows;
      columns = newColumns;
      if (settled) {
        break;
      }
    }
    return Alignment.of(pair, rows, columns, givenColumns);
  }

  /** These pairs with the signs that suit them best, found by power iteration. */
  static Alignment withBestSigns(Pair pair, NeuronPairs rows, NeuronPairs columns) {
    float[][] query = pair.query().gather(rows.query(), columns.query());
    float[][] candidate = pair.candidate().gather(rows.candidate(), columns.candidate());
    float[][] agreement = new float[rows.size()][columns.size()];
    float[] strength = new float[rows.size()];
    for (int r = 0; r < query.length; r++) {
      for (int i = 0; i < query[r].length; i++) {
        agreement[r][i / pair.taps()] += query[r][i] * candidate[r][i];
      }
      strength[r] = (float) Matrices.dot(agreement[r], agreement[r]);
    }
    float[][] transposed = Matrices.transpose(agreement);
    float[] columnSigns = agreement[Ranking.descending(strength)[0]];
    float[] rowSigns = signsOf(agreement, columnSigns);
    for (int round = 0; round < 3; round++) {
      columnSigns = signsOf(transposed, rowSigns);
      rowSigns = signsOf(agreement, columnSigns);
    }
    return Alignment.of(
        pair, rows.withSigns(rowSigns), columns.withSigns(columnSigns), pair.columnsInPlace());
  }

  private static float[] signsOf(float[][] matrix, float[] vector) {
    float[] signs = new float[matrix.length];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = Matrices.dot(matrix[i], vector) < 0 ? -1 : 1;
    }
    return signs;
  }

  private static NeuronPairs matchRows(Pair pair, NeuronPairs columns, boolean thorough) {
    float[][] query = pair.query().gather(pair.query().allRows(), columns.query());
    float[][] candidate = pair.candidateRows(pair.candidate().allRows(), columns);
    float[][] cosines =
        Matrices.multiply(
            Matrices.normaliseRows(query), Matrices.transpose(Matrices.normaliseRows(candidate)));
    float[][] sizes = new float[query.length][candidate.length];
    for (int i = 0; i < sizes.length; i++) {
      for (int j = 0; j < candidate.length; j++) {
        sizes[i][j] = Math.abs(cosines[i][j]);
      }
    }
    int[] partners =
        thorough && !pair.rowsSampled() ? Assignments.optimal(sizes) : Assignments.greedy(sizes);
    if (pair.rowsSampled()) {
      Assignments.keepBest(
          partners, sizes, credible(Assignments.scoresOf(partners, sizes), query[0].length));
    }
    return NeuronPairs.of(partners, row -> cosines[row][partners[row]]);
  }

  /** How many of the pairs beat chance, and are not far worse than the good ones. */
  private static int credible(float[] cosines, int dimensions) {
    double good = Ranking.quantile(cosines, 0.8);
    double nearGood = Math.sqrt(Math.max(0, 1 - 5 * (1 - good * good) - 2e-3));
    double chance = Significance.chance(Math.log(2.0 * cosines.length) + 1, dimensions);
    double least = Math.max(nearGood, Math.min(chance, good));
    long count = IntStream.range(0, cosines.length).filter(i -> cosines[i] >= least).count();
    return Math.max(FEWEST_KEPT, (int) count);
  }
}
