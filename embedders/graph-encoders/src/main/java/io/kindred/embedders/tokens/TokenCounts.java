package io.kindred.embedders.tokens;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** How often each token occurs, in the order of first occurrence. Reusable, and not thread-safe. */
final class TokenCounts {
  /** Each slot is 0 if free, else a token above its place in the order. */
  private long[] slots = new long[2048];

  private int[] tokens = new int[slots.length / 4];
  private int[] counts = new int[tokens.length];
  private int[] slotOf = new int[tokens.length];
  private int size;

  void clear() {
    for (int i = 0; i < size; i++) {
      slots[slotOf[i]] = 0;
    }
    size = 0;
  }

  /** Counts one more of a token, which is not 0, and returns its count. */
  int add(int token) {
    int slot = find(token);
    if (slots[slot] != 0) {
      return ++counts[(int) slots[slot]];
    } else if (size == tokens.length) {
      grow();
      slot = find(token);
    }
    tokens[size] = token;
    counts[size] = 1;
    place(size++, slot);
    return 1;
  }

  /** Drops the other tokens. Those that stay keep their counts and their order. */
  void retain(IntPredicate wanted) {
    int before = size;
    clear();
    for (int i = 0; i < before; i++) {
      if (wanted.test(tokens[i])) {
        tokens[size] = tokens[i];
        counts[size] = counts[i];
        place(size, find(tokens[size]));
        size++;
      }
    }
  }

  private void place(int index, int slot) {
    slots[slot] = (long) tokens[index] << Integer.SIZE | index;
    slotOf[index] = slot;
  }

  private int find(int token) {
    int mask = slots.length - 1;
    // A sample's tokens are the lowest, and would crowd into the first slots.
    int slot = (token * 0x9E3779B1) >>> Integer.numberOfLeadingZeros(mask);
    while (slots[slot] != 0 && (int) (slots[slot] >>> Integer.SIZE) != token) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    slots = new long[2 * slots.length];
    tokens = Arrays.copyOf(tokens, 2 * size);
    counts = Arrays.copyOf(counts, 2 * size);
    slotOf = new int[2 * size];
    for (int i = 0; i < size; i++) {
      place(i, find(tokens[i]));
    }
  }

  /** The token's place in the order, or -1. Safe on many threads while none adds. */
  int indexOf(int token) {
    long entry = slots[find(token)];
    return entry == 0 ? -1 : (int) entry;
  }

  int size() {
    return size;
  }

  int token(int index) {
    return tokens[index];
  }

  int count(int index) {
    return counts[index];
  }
}
