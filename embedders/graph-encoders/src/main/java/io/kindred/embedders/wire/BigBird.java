package io.kindred.embedders.wire;

import io.kindred.embedders.nn.IndexPairs;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The sparse pattern of "Big Bird: Transformers for Longer Sequences", on the nodes in their order:
 * each sees a window around itself, a few at random, and the first ones, which see all.
 */
final class BigBird {
  private static final int WINDOW = 2;
  private static final int GLOBAL = 2;
  private static final int RANDOM = 3;

  private BigBird() {}

  /** The same for all graphs of a size: java.util.Random's sequence is specified. */
  static IndexPairs pattern(int nodes) {
    Random random = new Random(nodes);
    IntStream.Builder queries = IntStream.builder();
    IntStream.Builder keys = IntStream.builder();
    for (int query = 0; query < nodes; query++) {
      BitSet seen = new BitSet();
      seen.set(0, query < GLOBAL ? nodes : GLOBAL);
      seen.set(Math.max(0, query - WINDOW), Math.min(nodes, query + WINDOW + 1));
      for (int draw = 0; draw < RANDOM; draw++) {
        seen.set(random.nextInt(nodes));
      }
      for (int key : seen.stream().toArray()) {
        queries.add(query);
        keys.add(key);
      }
    }
    return new IndexPairs(queries.build().toArray(), keys.build().toArray());
  }
}
