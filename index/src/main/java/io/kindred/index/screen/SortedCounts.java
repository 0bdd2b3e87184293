package io.kindred.index.screen;

import java.util.Arrays;

/**
 * Turns per-node feature counts into terms that say "at least c nodes reach level t in coordinate
 * d": the sorted coordinates of the counts, read at a grid of ranks and levels.
 *
 * <p>A count at a node can only grow when the graph grows, so a graph has every term of its
 * subgraphs. Hash collisions, between coordinates or between terms, keep that true.
 */
final class SortedCounts {
  /** Terms fold into this many bits, so that a segment's term statistics fit one array. */
  static final int TERM_BITS = 16;

  /** In place of a key's depth and grid, which never reach it. */
  private static final int IN_TOTAL = 15;

  /** So many features set nearly every term, and further ones are not counted. */
  private static final int MOST_FEATURES = 1 << 18;

  private static final int LEVELS = 13;
  private static final int KEY = 0;
  private static final int NODE = 1;
  private static final int COUNT = 2;
  private static final int REACHED = 3;
  private static final int ENTRY = REACHED + LEVELS;

  /** The levels, 1 2 3 4 6 8 12 ... 96, numbered by count; -1 between them. */
  private static final int[] LEVEL_OF_COUNT = new int[97];

  static {
    for (int count = 1, level = 0; count < LEVEL_OF_COUNT.length; count++) {
      LEVEL_OF_COUNT[count] = onGrid(count, true) ? level++ : -1;
    }
  }

  /** Open addressing; a slot holds an offset into {@link #entries}, or 0. */
  private int[] slots = new int[2048];

  private int[] entries = new int[256 * ENTRY];
  private int end = ENTRY;
  private int node;

  private final long[] seen = new long[(1 << TERM_BITS) / Long.SIZE];
  private int[] terms = new int[512];
  private int termCount;

  /** Turns to another node. */
  void nextNode() {
    node++;
  }

  /**
   * Counts one occurrence of a feature at the current node.
   *
   * @param depth the least profile depth that counts this feature
   */
  void count(int feature, int depth, boolean fine) {
    int key = (Hashes.mix(feature) << 4) | (depth << 1) | (fine ? 1 : 0);
    int entry = entryOf(key);
    if (entry == 0) {
      return;
    }
    int[] table = entries;
    if (table[entry + NODE] != node) {
      table[entry + NODE] = node;
      table[entry + COUNT] = 0;
    }
    int count = ++table[entry + COUNT];
    if (count < LEVEL_OF_COUNT.length && onGrid(count, fine)) {
      int level = LEVEL_OF_COUNT[count];
      int nodes = ++table[entry + REACHED + level];
      if (onGrid(nodes, fine)) {
        emit(Hashes.mix(key, nodes * LEVELS + level) >>> (Integer.SIZE - TERM_BITS), depth);
      }
    }
  }

  /** Counts one occurrence of a feature anywhere in the graph: a coordinate with a single rank. */
  void countInTotal(int feature, int depth) {
    int key = (Hashes.mix(feature) << 4) | IN_TOTAL;
    int entry = entryOf(key);
    int count = entry == 0 ? 0 : ++entries[entry + COUNT];
    if (count > 0 && onGrid(count, true)) {
      emit(Hashes.mix(key, count) >>> (Integer.SIZE - TERM_BITS), depth);
    }
  }

  private static boolean onGrid(int count, boolean fine) {
    int odd = count >>> Integer.numberOfTrailingZeros(count);
    return odd == 1 || (fine && odd == 3);
  }

  private void emit(int term, int depth) {
    if ((seen[term >>> 6] & (1L << term)) == 0) {
      seen[term >>> 6] |= 1L << term;
      if (termCount == terms.length) {
        terms = Arrays.copyOf(terms, 2 * termCount);
      }
      terms[termCount++] = (depth << TERM_BITS) | term;
    }
  }

  /** Whether features may have been left out since the last {@link #drain}. */
  boolean isFull() {
    return end == MOST_FEATURES * ENTRY;
  }

  /** The feature's entry, or 0 if there is no room for it. */
  private int entryOf(int key) {
    int mask = slots.length - 1;
    int slot = (key >>> 4) & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      if (entries[slots[slot] + KEY] == key) {
        return slots[slot];
      }
    }
    if (isFull()) {
      return 0;
    } else if (end == entries.length) {
      grow();
      return entryOf(key);
    }
    int entry = end;
    end += ENTRY;
    slots[slot] = entry;
    entries[entry + KEY] = key;
    return entry;
  }

  private void grow() {
    entries = Arrays.copyOf(entries, 2 * entries.length);
    slots = new int[2 * slots.length];
    int mask = slots.length - 1;
    for (int entry = ENTRY; entry < end; entry += ENTRY) {
      int slot = (entries[entry + KEY] >>> 4) & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = entry;
    }
  }

  /** The distinct terms so far, each with its depth above {@link #TERM_BITS}; then starts over. */
  int[] drain() {
    int[] drained = Arrays.copyOf(terms, termCount);
    for (int term : drained) {
      seen[(term & ((1 << TERM_BITS) - 1)) >>> 6] = 0;
    }
    termCount = 0;
    Arrays.fill(entries, 0, end, 0);
    Arrays.fill(slots, 0);
    end = ENTRY;
    return drained;
  }
}
