package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.Ranking;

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
    NeuronPairs rows = surest(rowPrior);
    NeuronPairs columns = surest(columnPrior);
    for (int round = 0; round < ROUNDS; round++) {
      columns = bySizes(pair.transpose(), rows, columnPrior);
      rows = bySizes(pair, columns, rowPrior);
    }
    return NeuronMatcher.withBestSigns(pair, rows, columns);
  }

  /** Minus the squared distances of the signatures, in units of those of likely partners. */
  private static float[][] prior(KeptNeurons query, KeptNeurons candidate) {
    float[][] ours = signaturesByWave(query);
    float[][] theirs = signaturesByWave(candidate);
    float[][] prior = new float[query.count()][candidate.count()];
    float[] nearest = new float[query.count()];
    for (int i = 0; i < prior.length; i++) {
      float[] row = prior[i];
      for (int wave = 0; wave < KeptNeurons.SIGNATURE; wave++) {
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

  private static float[][] signaturesByWave(KeptNeurons side) {
    float[][] waves = new float[KeptNeurons.SIGNATURE][side.count()];
    for (int wave = 0; wave < waves.length; wave++) {
      for (int i = 0; i < side.count(); i++) {
        waves[wave][i] = side.signature(i, wave);
      }
    }
    return waves;
  }

  private static NeuronPairs bySizes(Pair pair, NeuronPairs columns, float[][] prior) {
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

  private static NeuronPairs surest(float[][] scores) {
    int[] partners = Assignments.greedy(scores);
    int pairs = Math.min(scores.length, scores[0].length);
    Assignments.keepBest(partners, scores, Math.max(8, pairs / 2));
    return NeuronPairs.of(partners, row -> 1);
  }
}
