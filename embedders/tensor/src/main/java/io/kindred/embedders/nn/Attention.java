package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** Says which keys a query sees, and turns what it sees into a mix of values. It has no weights. */
@FunctionalInterface
@PublicApi(Tier.ADVANCED)
public interface Attention {
  /** Every query sees every key, within each entry of the leading axes. */
  Attention DENSE = heads -> heads.mix(heads.scores().softmax(-1));

  /** The mixed values, shaped like the queries. */
  Tensor attend(Heads heads);

  /**
   * Dense attention in which a blocked pair weighs exactly 0. A query that sees nothing gets zeros.
   *
   * @param visible 1 or 0; it broadcasts to {@code [..., heads, queries, keys]}
   */
  static Attention masked(Tensor visible) {
    Tensor blocked = visible.add(-1).mul(1e30f);
    Tensor seesAny = visible.max(-1).unsqueeze(-1);
    return heads -> heads.mix(heads.scores().add(blocked).softmax(-1).mul(seesAny));
  }

  /**
   * Attention on {@code [tokens, width]} in which {@code queries[i]} sees {@code keys[i]}. Time and
   * memory grow with the pairs alone. A query in no pair gets zeros.
   */
  static Attention pairs(int[] queries, int[] keys) {
    return new PairAttention(queries, keys);
  }

  /** {@link #DENSE} in memory that grows only with the keys times this many queries. */
  static Attention chunked(int queriesPerChunk) {
    return new ChunkedAttention(queriesPerChunk);
  }

  /** Attention on {@code [sum(sizes), width]} within each run of rows, as in a batch of graphs. */
  static Attention withinSets(int[] sizes) {
    return betweenSets(sizes, sizes);
  }

  /** Each run of queries sees the run of keys with the same number. */
  static Attention betweenSets(int[] querySizes, int[] keySizes) {
    return new SetAttention(querySizes, keySizes);
  }
}
