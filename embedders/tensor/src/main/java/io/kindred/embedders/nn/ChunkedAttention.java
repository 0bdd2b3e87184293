package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * Exact dense attention that holds the scores of only a few queries at a time, after
 * "Self-attention Does Not Need O(n²) Memory". Training computes each chunk twice.
 */
record ChunkedAttention(int queriesPerChunk) implements Attention {
  ChunkedAttention {
    if (queriesPerChunk < 1) {
      throw new IllegalArgumentException("a chunk needs a query or more, not " + queriesPerChunk);
    }
  }

  @Override
  public Tensor attend(Heads heads) {
    int queries = heads.queries().size(-2);
    if (queries <= queriesPerChunk) {
      return DENSE.attend(heads);
    }
    List<Tensor> chunks = new ArrayList<>();
    for (int from = 0; from < queries; from += queriesPerChunk) {
      Tensor asking = heads.queries().slice(-2, from, Math.min(queries, from + queriesPerChunk));
      chunks.add(heads.select(all -> asking, answering -> answering).recomputed(DENSE));
    }
    return Tensor.concat(-2, chunks);
  }
}
