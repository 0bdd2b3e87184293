package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Softmax attention over a list of (query, key) pairs. */
final class PairAttention implements Attention {
  /** More pairs than this are attended to in chunks, each of which frees its memory. */
  private static final int CHUNK = 1 << 16;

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
    if (queries.length <= CHUNK) {
      return attendAtOnce(heads);
    }
    int[] pairsOf = new int[heads.queries().size(0)];
    Arrays.stream(queries).forEach(query -> pairsOf[query]++);
    List<Tensor> chunks = new ArrayList<>();
    int from = 0;
    int pairs = 0;
    for (int to = 1; to <= pairsOf.length; to++) {
      pairs += pairsOf[to - 1];
      if (pairs >= CHUNK || to == pairsOf.length) {
        chunks.add(attendToRange(heads, from, to));
        from = to;
        pairs = 0;
      }
    }
    return Tensor.concat(0, chunks);
  }

  private Tensor attendToRange(Heads heads, int from, int to) {
    IndexPairs own =
        new IndexPairs(queries, keys).filter(pair -> queries[pair] >= from && queries[pair] < to);
    int[] shifted = Arrays.stream(own.receivers()).map(query -> query - from).toArray();
    return heads
        .select(asking -> asking.slice(0, from, to), answering -> answering)
        .recomputed(new PairAttention(shifted, own.senders())::attendAtOnce);
  }

  private Tensor attendAtOnce(Heads heads) {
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
