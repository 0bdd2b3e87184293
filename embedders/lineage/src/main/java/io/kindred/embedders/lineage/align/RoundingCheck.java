package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.sketch.Ranking;

/**
 * Decides whether rounding explains what is left between two aligned layers. Balancing magnifies
 * the rounding of faint neurons, so the error is measured in the coarser layer's own units, after
 * fitting a scale to each row and column.
 */
final class RoundingCheck {
  private static final int ROUNDS = 3;

  private RoundingCheck() {}

  static boolean withinPrecision(Alignment alignment) {
    Pair pair = alignment.pair();
    Precision ours = pair.query().layer().origin().precision();
    Precision theirs = pair.candidate().layer().origin().precision();
    double tolerance = Math.max(ours.tolerance(), theirs.tolerance());
    if (1 - alignment.cosine() <= tolerance) {
      return true;
    }
    boolean queryCoarser = ours.compareTo(theirs) >= 0;
    OrientedLayer coarser = queryCoarser ? pair.query() : pair.candidate();
    int[] rows = queryCoarser ? alignment.rows().query() : alignment.rows().candidate();
    int[] columns = queryCoarser ? alignment.columns().query() : alignment.columns().candidate();
    float[] rowUnits = units(coarser.rows(), rows);
    float[] columnUnits = units(coarser.columns(), columns);
    float[][] query = inUnits(alignment.query(), rowUnits, columnUnits);
    float[][] candidate = inUnits(alignment.candidate(), rowUnits, columnUnits);
    for (int round = 0; round < ROUNDS; round++) {
      fitRows(candidate, query);
      fitColumns(candidate, query, pair.taps());
    }
    return 1 - Matrices.cosine(query, candidate) <= tolerance;
  }

  /** The scales of these neurons, with the few largest capped so that they cannot hide the rest. */
  private static float[] units(KeptNeurons side, int[] neurons) {
    float[] units = new float[neurons.length];
    for (int i = 0; i < units.length; i++) {
      units[i] = side.scales()[neurons[i]];
    }
    float cap = Ranking.quantile(units, 0.9);
    for (int i = 0; i < units.length; i++) {
      units[i] = Math.min(1, units[i] / cap);
    }
    return units;
  }

  private static float[][] inUnits(float[][] block, float[] rowUnits, float[] columnUnits) {
    float[][] scaled = new float[block.length][block[0].length];
    int taps = block[0].length / columnUnits.length;
    for (int r = 0; r < block.length; r++) {
      for (int i = 0; i < block[r].length; i++) {
        scaled[r][i] = block[r][i] * rowUnits[r] * columnUnits[i / taps];
      }
    }
    return scaled;
  }

  private static void fitRows(float[][] moving, float[][] target) {
    for (int r = 0; r < moving.length; r++) {
      Matrices.scale(
          moving[r],
          factor(Matrices.dot(moving[r], target[r]), Matrices.dot(moving[r], moving[r])));
    }
  }

  private static void fitColumns(float[][] moving, float[][] target, int taps) {
    double[] products = new double[moving[0].length / taps];
    double[] squares = new double[products.length];
    for (int r = 0; r < moving.length; r++) {
      for (int i = 0; i < moving[r].length; i++) {
        products[i / taps] += (double) moving[r][i] * target[r][i];
        squares[i / taps] += (double) moving[r][i] * moving[r][i];
      }
    }
    for (float[] row : moving) {
      for (int i = 0; i < row.length; i++) {
        row[i] *= factor(products[i / taps], squares[i / taps]);
      }
    }
  }

  private static float factor(double product, double square) {
    return square < 1e-30 ? 0 : (float) (product / square);
  }
}
