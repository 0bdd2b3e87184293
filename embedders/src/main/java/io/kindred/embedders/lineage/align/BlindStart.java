package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.embedders.lineage.sketch.Side;

/**
 * Finds a first alignment of layers whose two sides may both be permuted. Signatures pair some rows
 * rightly; the sizes of the weights, which no sign disturbs, then pair each side given the other.
 */
final class BlindStart {
  private static final int ROUNDS = 2;

  /** The most that unlike signatures count against a pair, in standard deviations of its score. */
  private static final float VETO = 4;

  private BlindStart() {}

  static Alignment align(Pair pair) {
    float[][] rowPrior = prior(pair.query().rows(), pair.candidate().rows());
    float[][] columnPrior = prior(pair.query().columns(), pair.candidate().columns());
    Links rows = surest(rowPrior);
    Links columns = surest(columnPrior);
    for (int round = 0; round < ROUNDS; round++) {
      columns = bySizes(pair.transpose(), rows, columnPrior);
      rows = bySizes(pair, columns, rowPrior);
    }
    return NeuronMatcher.withBestSigns(pair, rows, columns);
  }

  /** Minus the squared distances of the signatures, in units of those of likely partners. */
  private static float[][] prior(Side query, Side candidate) {
    float[][] ours = signaturesByWave(query);
    float[][] theirs = signaturesByWave(candidate);
    float[][] prior = new float[query.count()][candidate.count()];
    float[] nearest = new float[query.count()];
    for (int i = 0; i < prior.length; i++) {
      float[] row = prior[i];
      for (int wave = 0; wave < Side.SIGNATURE; wave++) {
        float own = ours[wave][i];
        float[] others = theirs[wave];
        // Fine-tuning disturbs the fast waves most.
        float weight = 1f / (1 + wave);
        for (int j = 0; j < row.length; j++) {
          row[j] += weight * (own - others[j]) * (own - others[j]);
        }
      }
      nearest[i] = Float.MAX_VALUE;
      for (float distance : row) {
        nearest[i] = Math.min(nearest[i], distance);
      }
    }
    float unit = 2 * Ranking.quantile(nearest, 0.3) + 1e-9f;
    for (float[] row : prior) {
      for (int j = 0; j < row.length; j++) {
        row[j] = -VETO * row[j] / (row[j] + VETO * unit);
      }
    }
    return prior;
  }

  private static float[][] signaturesByWave(Side side) {
    float[][] waves = new float[Side.SIGNATURE][side.count()];
    for (int wave = 0; wave < waves.length; wave++) {
      for (int i = 0; i < side.count(); i++) {
        waves[wave][i] = side.signature(i, wave);
      }
    }
    return waves;
  }

  private static Links bySizes(Pair pair, Links columns, float[][] prior) {
    float[][] query = sizes(pair.query().gather(pair.query().allRows(), columns.query()));
    float[][] candidate =
        sizes(pair.candidate().gather(pair.candidate().allRows(), columns.candidate()));
    float[][] scores = Matrices.multiply(query, Matrices.transpose(candidate));
    float deviations = (float) Math.sqrt(query[0].length);
    for (int i = 0; i < scores.length; i++) {
      for (int j = 0; j < candidate.length; j++) {
        scores[i][j] = scores[i][j] * deviations + prior[i][j];
      }
    }
    return surest(scores);
  }

  private static float[][] sizes(float[][] block) {
    for (float[] row : block) {
      for (int i = 0; i < row.length; i++) {
        row[i] = Math.abs(row[i]);
      }
      Matrices.centre(row);
    }
    return Matrices.normaliseRows(block);
  }

  private static Links surest(float[][] scores) {
    int[] partners = Assignments.greedy(scores);
    int pairs = Math.min(scores.length, scores[0].length);
    Assignments.keepBest(partners, scores, Math.max(8, pairs / 2));
    return Links.of(partners, row -> 1);
  }
}
