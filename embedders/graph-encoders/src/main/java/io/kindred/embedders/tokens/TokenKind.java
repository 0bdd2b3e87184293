package io.kindred.embedders.tokens;

/** The kinds of token, numbered in their order. Stored encoders depend on numbers and weights. */
enum TokenKind {
  /** "At least c nodes have this label", which also compares sizes. */
  LABEL_COUNT(0, 2, 2),
  /** A node's role. */
  ROLE(1, 4, 1),
  /** A node's type with the types within up to two edges: a Weisfeiler-Lehman colour. */
  NEIGHBOURHOOD(2, 1, 0.3),
  /** The same over roles. */
  ROLE_NEIGHBOURHOOD(3, 0.3, 1),
  /** The roles and edge labels along the shortest paths between two nodes. */
  ROLE_PATH(4, 0.15, 0.2),
  /** The same over labels, and farther. */
  LABEL_PATH(5, 0.06, 0),
  /** The same over types. */
  TYPE_PATH(6, 0.08, 0),
  /** The types of two nodes, and their distance. */
  PAIR(7, 0.2, 0.03),
  /** A word of a label that has several. */
  WORD(8, 0, 16),
  /** Two such words in a row. */
  WORD_PAIR(9, 0, 16),
  /** A word in a graph of free text, such as code, which says more than its structure does. */
  TEXT_WORD(10, 0, 32),
  /** Two such words in a row. */
  TEXT_PAIR(11, 0, 16);

  private static final TokenKind[] ALL = values();

  /** With its kind above these bits, a token is the bit pattern of a finite float. */
  private static final int HASH_BITS = 26;

  private static final float USUAL_RARITY = 3;
  private static final float RARITY_SHARE = 0.2f;

  private final int number;
  private final float inMolecules;
  private final float inOtherGraphs;

  TokenKind(int number, double inMolecules, double inOtherGraphs) {
    this.number = number;
    this.inMolecules = (float) inMolecules;
    this.inOtherGraphs = (float) inOtherGraphs;
  }

  static TokenKind of(int token) {
    return ALL[numberOf(token)];
  }

  /** The number of a token's kind, by which tokens are ordered before their hashes. */
  static int numberOf(int token) {
    return token >>> HASH_BITS;
  }

  /** The token of this kind for a well-mixed hash. It is never 0. */
  int token(long hash) {
    return number << HASH_BITS | Math.max(1, (int) (hash >>> (Long.SIZE - HASH_BITS)));
  }

  /**
   * What a token counts for. Paths and pairs are many, and overlap, so each counts little. A rare
   * group says most about a molecule, however often it occurs, and a rare word about a text; the
   * structure of other graphs shows in how often each feature occurs.
   *
   * @param rarity its inverse document frequency
   * @param count how often the graph has it
   */
  float weight(float rarity, int count, boolean molecule) {
    if (molecule) {
      return inMolecules * rarity;
    } else if (number >= WORD.number) {
      return inOtherGraphs * rarity * (float) Math.sqrt(count);
    }
    return inOtherGraphs * (USUAL_RARITY + RARITY_SHARE * (rarity - USUAL_RARITY)) * count;
  }
}
