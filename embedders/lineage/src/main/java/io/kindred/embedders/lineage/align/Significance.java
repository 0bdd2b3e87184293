package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.matrix.SpectralDamping;
import java.util.Arrays;
import java.util.Collections;

/**
 * An alignment weighed against the null model, in which the two layers are independent.
 *
 * <p>Two random directions in n dimensions reach a cosine s with a probability of about {@code (1 -
 * s * s) ^ (n / 2)}. A search among {@code exp(freedom)} alignments therefore reaches the cosine at
 * which that probability is {@code exp(-freedom)}. Here n counts only the directions that the
 * layers use.
 *
 * @param similarity the cosine of the aligned layers with their spectra flattened
 * @param strangers what independent layers reach with the same freedom
 * @param surprise minus the logarithm of the probability that they reach the similarity
 */
record Significance(double similarity, double strangers, double surprise) {
  /** Strangers stray this many nats beyond their expected best once in 150 times. */
  private static final double MARGIN = 5;

  /** The sketch's own rounding makes higher cosines meaningless. */
  private static final double HIGHEST = 0.9999;

  static Significance of(Alignment alignment) {
    // Both sides must see a kernel unfolded alike: its longer side against all the rest.
    int rows = alignment.rows().size();
    int columns = alignment.columns().size();
    int taps = alignment.pair().taps();
    boolean refold = taps > 1 && columns > rows;
    boolean diagonal = alignment.sharesADiagonal();
    float[][] ours = diagonal ? alignment.offDiagonal(alignment.query()) : alignment.query();
    float[][] theirs =
        diagonal ? alignment.offDiagonal(alignment.candidate()) : alignment.candidate();
    float[][] query = SpectralDamping.flatten(refold ? byColumns(ours, taps) : ours);
    float[][] candidate = SpectralDamping.flatten(refold ? byColumns(theirs, taps) : theirs);
    double rank =
        Math.min(SpectralDamping.effectiveRank(query), SpectralDamping.effectiveRank(candidate));
    int longer = Math.max(query.length, query[0].length);
    double dimensions = Math.max(rank * longer - Math.max(rows, columns), longer / 2.0);
    double similarity = Matrices.cosine(query, candidate);
    if (rank < 1.5 && !alignment.inPlace()) {
      // Balanced, a matrix of rank one is nothing but signs, and any two of them align.
      return new Significance(similarity, HIGHEST, 0);
    }
    double common = Math.max(0, shiftedCosine(query, candidate));
    double chance = chance(alignment.freedom() + MARGIN, dimensions);
    double own = Math.max(0, Math.min(HIGHEST, (similarity - common) / (1 - common + 1e-9)));
    return new Significance(
        similarity,
        Math.min(HIGHEST, common + (1 - common) * chance),
        -dimensions / 2 * Math.log1p(-own * own) - alignment.freedom());
  }

  static double chance(double freedom, double dimensions) {
    return Math.min(HIGHEST, Math.sqrt(-Math.expm1(-2 * Math.max(0, freedom) / dimensions)));
  }

  /** The share of the way from what strangers reach to a perfect match. */
  double excess() {
    return (similarity - strangers) / (1 - strangers);
  }

  /** What wrongly paired rows still have in common, such as the average kernel. */
  private static double shiftedCosine(float[][] query, float[][] candidate) {
    float[][] shifted = candidate.clone();
    Collections.rotate(Arrays.asList(shifted), 1);
    return shifted.length < 2 ? 0 : Matrices.cosine(query, shifted);
  }

  private static float[][] byColumns(float[][] block, int taps) {
    float[][] refolded = new float[block[0].length / taps][block.length * taps];
    for (int r = 0; r < block.length; r++) {
      for (int c = 0; c < refolded.length; c++) {
        System.arraycopy(block[r], c * taps, refolded[c], r * taps, taps);
      }
    }
    return refolded;
  }
}
