package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;

/** Softmax attention over a list of (query, key) pairs. */
final class PairAttention implements Attention {
  private final int[] queries;
  private final int[] keys;

  PairAttention(int[] queries, int[] keys) {
    if (queries.length != keys.length) {
      throw new IllegalArgumentException(queries.length + " queries for " + keys.length + " keys");
    }
    this.queries = queries;
    this.keys = keys;
  }

  @Override
  public Tensor attend(Heads heads) {
    int tokens = heads.queries().size(0);
    Tensor products = heads.scaledQueries().gather(queries).mul(heads.keys().gather(keys));
    Tensor weights =
        products
            .matmulTransposed(columnsOfHeads(heads, products))
            .segmentSoftmax(queries, tokens)
            .dropout(heads.dropout());
    Tensor values = heads.values().gather(keys);
    return values.mul(weights.matmul(columnsOfHeads(heads, values))).segmentSum(queries, tokens);
  }

  /**
   * Ones where a column belongs to a head, as {@code [heads, width]}. A product with it sums or
   * repeats within heads, and is faster than a reduction or broadcast along so short an axis.
   */
  private static Tensor columnsOfHeads(Heads heads, Tensor x) {
    int width = x.size(-1);
    float[] member = new float[heads.count() * width];
    for (int column = 0; column < width; column++) {
      member[column * heads.count() / width * width + column] = 1;
    }
    return x.tape().constant(member, heads.count(), width);
  }
}
