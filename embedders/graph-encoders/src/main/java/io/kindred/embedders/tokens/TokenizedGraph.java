package io.kindred.embedders.tokens;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import java.util.Random;

/**
 * A graph's tokens, ready for training.
 *
 * @param indices their places in the vocabulary
 * @param factors see {@link TokenTable#factor}
 * @param owners for each token, the node of one of its occurrences, drawn at random
 */
record TokenizedGraph(int nodes, int[] tokens, int[] indices, float[] factors, int[] owners) {
  /** A larger graph is known by a sample of its tokens, which bounds the cost of a step. */
  private static final int MOST_TOKENS = 1500;

  /** So many have too few pairs to need a {@link TokenSample}. */
  private static final int FEW_NODES = 256;

  static TokenizedGraph sampled(PackedGraph graph, TokenVocabulary vocabulary, Random random) {
    return of(graph, vocabulary, MOST_TOKENS, random);
  }

  static TokenizedGraph whole(PackedGraph graph, TokenVocabulary vocabulary) {
    return of(graph, vocabulary, Integer.MAX_VALUE, new Random(0));
  }

  private static TokenizedGraph of(
      PackedGraph graph, TokenVocabulary vocabulary, int most, Random random) {
    TokenCounts counts = new TokenCounts();
    int[][] owners = {new int[1024]};
    long salt = random.nextLong();
    TokenCounts sample =
        graph.nodeCount() > FEW_NODES ? Workspace.local().count(graph, vocabulary.readsText) : null;
    Workspace.local()
        .tokenize(
            graph,
            vocabulary.readsText,
            (token, node, other) -> {
              if (sample != null && sample.indexOf(token) < 0) {
                return;
              }
              int count = counts.add(token);
              long draw = SplitMix64.mix(salt + 31L * token + count) >>> 1;
              if (draw / 2 % count == 0) {
                if (counts.size() > owners[0].length) {
                  owners[0] = Arrays.copyOf(owners[0], 2 * counts.size());
                }
                owners[0][counts.indexOf(token)] = draw % 2 == 0 ? node : other;
              }
            });
    int size = Math.min(most, counts.size());
    TokenizedGraph kept =
        new TokenizedGraph(
            graph.nodeCount(), new int[size], new int[size], new float[size], new int[size]);
    for (int i = 0; i < size; i++) {
      int at = (int) ((long) i * counts.size() / size);
      kept.tokens[i] = counts.token(at);
      kept.indices[i] = vocabulary.indexOf(kept.tokens[i]);
      float rarity = vocabulary.rarityAt(kept.indices[i]);
      kept.factors[i] =
          TokenTable.factor(kept.tokens[i], rarity, counts.count(at), graph.isMolecule());
      kept.owners[i] = owners[0][at];
    }
    return kept;
  }
}
