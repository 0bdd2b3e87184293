package io.kindred.index.postings;

import java.util.Arrays;

/** A map from non-negative terms to counters, by open addressing. */
final class TermTable {
  /** Each slot is a term plus one, then its counter. */
  private int[] slots = new int[64];

  private int size;

  /** Adds to the term's counter, and returns what it was. */
  int getAndAdd(int term, int amount) {
    int slot = find(term);
    if (slots[slot] == 0) {
      if (++size > slots.length / 4) {
        grow();
        slot = find(term);
      }
      slots[slot] = term + 1;
    }
    int before = slots[slot + 1];
    slots[slot + 1] = before + amount;
    return before;
  }

  int get(int term) {
    return slots[find(term) + 1];
  }

  void set(int term, int value) {
    getAndAdd(term, value - get(term));
  }

  int[] sortedTerms() {
    int[] terms = new int[size];
    for (int slot = 0, count = 0; slot < slots.length; slot += 2) {
      if (slots[slot] != 0) {
        terms[count++] = slots[slot] - 1;
      }
    }
    Arrays.sort(terms);
    return terms;
  }

  private int find(int term) {
    int mask = slots.length - 2;
    // Small terms keep their order, which the cache likes; larger ones are spread.
    int slot = (2 * term + (((term >>> 16) * 0x9E3779B1) >>> 4)) & mask;
    for (int step = 2; slots[slot] != 0 && slots[slot] != term + 1; step += 2) {
      slot = (slot + step) & mask;
    }
    return slot;
  }

  private void grow() {
    int[] old = slots;
    slots = new int[2 * old.length];
    for (int from = 0; from < old.length; from += 2) {
      if (old[from] != 0) {
        System.arraycopy(old, from, slots, find(old[from] - 1), 2);
      }
    }
  }
}
