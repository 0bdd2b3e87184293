package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.matrix.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One way of laying two layers over each other.
 *
 * @param query the linked part of the query's layer
 * @param candidate the linked part of the candidate's, in the query's order and signs
 * @param freedom the logarithm of the number of alignments among which this one was chosen
 */
record Alignment(
    Pair pair,
    NeuronPairs rows,
    NeuronPairs columns,
    float[][] query,
    float[][] candidate,
    double cosine,
    double freedom) {
  /**
   * Lays the layers over each other.
   *
   * @param givenColumns links that owe nothing to this layer's values, and so cost no freedom
   */
  static Alignment of(Pair pair, NeuronPairs rows, NeuronPairs columns, NeuronPairs givenColumns) {
    float[][] query = pair.query().gather(rows.query(), columns.query());
    float[][] candidate = pair.candidateRows(rows.candidate(), columns);
    for (int r = 0; r < candidate.length; r++) {
      Matrices.scale(candidate[r], rows.signs()[r]);
    }
    double freedom =
        rows.freedom(pair.query().rows(), pair.candidate().rows(), pair.rowsInPlace())
            + columns.freedom(pair.query().columns(), pair.candidate().columns(), givenColumns);
    return new Alignment(
        pair, rows, columns, query, candidate, Matrices.cosine(query, candidate), freedom);
  }

  int cells() {
    return rows.size() * columns.size() * pair.taps();
  }

  /** Whether the search had no part in it. */
  boolean inPlace() {
    return freedom < 1e-6 && !permuted() && !flipped();
  }

  boolean permuted() {
    return rows.moved(pair.query().rows(), pair.candidate().rows()) > 0
        || columns.moved(pair.query().columns(), pair.candidate().columns()) > 0;
  }

  boolean flipped() {
    return rows.flips() > 0 || columns.flips() > 0;
  }

  /** Whether both lean to the identity, as strangers that began as one do. */
  boolean sharesADiagonal() {
    int[] diagonal = diagonal();
    int[] on = IntStream.range(0, diagonal.length).filter(r -> diagonal[r] >= 0).toArray();
    return on.length >= 8
        && Stream.of(query, candidate)
            .allMatch(
                block ->
                    Arrays.stream(on).mapToDouble(r -> block[r][diagonal[r]]).sum()
                        > 1.2 * on.length);
  }

  /** A copy of either block with zeros on the query's diagonal. */
  float[][] offDiagonal(float[][] block) {
    int[] diagonal = diagonal();
    float[][] copy = Arrays.stream(block).map(float[]::clone).toArray(float[][]::new);
    IntStream.range(0, copy.length)
        .filter(r -> diagonal[r] >= 0)
        .forEach(r -> copy[r][diagonal[r]] = 0);
    return copy;
  }

  /** For each row, where its central tap on the diagonal lies; negative if that was not kept. */
  private int[] diagonal() {
    int[] places = pair.query().rows().indices();
    return Arrays.stream(rows.query())
        .map(
            row ->
                Arrays.binarySearch(columns.query(), pair.query().columns().find(places[row]))
                    * pair.taps())
        .toArray();
  }

  /** A quick, generous guess at {@link Significance#excess}, to spare hopeless alignments. */
  double promise() {
    double chance = Significance.chance(freedom, cells());
    return (cosine - chance) / (1 - chance);
  }
}
