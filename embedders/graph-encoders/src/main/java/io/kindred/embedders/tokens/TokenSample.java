package io.kindred.embedders.tokens;

import java.util.Arrays;

/**
 * Counts a graph's tokens in bounded memory. Of a graph with too many, each kind keeps the same
 * number at most, those with the lowest hashes. So rare kinds stay whole, two large graphs keep the
 * same of their common tokens, and the order of the nodes plays no part. Not thread-safe.
 */
final class TokenSample implements Tokenizer.Sink {
  /** A sparse graph of some thousand nodes has this many distinct tokens. */
  static final int MOST_TOKENS = 1 << 18;

  private final int most;
  private final TokenCounts counts = new TokenCounts();

  /** The highest token of each kind that can still be kept. */
  private final int[] ceilings = new int[TokenKind.values().length];

  private int mostOfAKind;

  TokenSample(int most) {
    this.most = most;
    clear();
  }

  void clear() {
    counts.clear();
    Arrays.fill(ceilings, Integer.MAX_VALUE);
    mostOfAKind = most;
  }

  @Override
  public void accept(int token, int node, int other) {
    if (token <= ceilings[TokenKind.numberOf(token)]
        && counts.add(token) == 1
        && counts.size() == 2 * most) {
      thin();
    }
  }

  /** The tokens that are kept, after the last has been heard. */
  TokenCounts finish() {
    if (counts.size() > most) {
      thin();
    }
    return counts;
  }

  private void thin() {
    int[] sorted = new int[counts.size()];
    Arrays.setAll(sorted, counts::token);
    Arrays.sort(sorted);
    int[] sizes = new int[ceilings.length];
    Arrays.stream(sorted).forEach(token -> sizes[TokenKind.numberOf(token)]++);
    while (kept(sizes) > most) {
      mostOfAKind--;
    }
    for (int kind = 0, first = 0; kind < sizes.length; first += sizes[kind++]) {
      if (sizes[kind] > mostOfAKind) {
        ceilings[kind] = sorted[first + mostOfAKind - 1];
      }
    }
    counts.retain(token -> token <= ceilings[TokenKind.numberOf(token)]);
  }

  private int kept(int[] sizes) {
    int kept = 0;
    for (int size : sizes) {
      kept += Math.min(size, mostOfAKind);
    }
    return kept;
  }
}
