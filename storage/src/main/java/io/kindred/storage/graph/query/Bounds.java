package io.kindred.storage.graph.query;

import java.util.Arrays;

/** What is known of an atom: a range for each fact. Mutable. */
public final class Bounds {
  private static final int FACTS = Fact.values().length;

  private final int[] lows = new int[FACTS];
  private final int[] highs = new int[FACTS];

  /** Nothing is known. */
  public Bounds() {
    Arrays.fill(highs, Integer.MAX_VALUE);
    set(Fact.CHARGE, Integer.MIN_VALUE, Integer.MAX_VALUE);
    set(Fact.AROMATIC, 0, 1);
  }

  public Bounds set(Fact fact, int value) {
    return set(fact, value, value);
  }

  @SuppressWarnings("EnumOrdinal") // Screens ask too often for a map.
  public Bounds set(Fact fact, int low, int high) {
    lows[fact.ordinal()] = low;
    highs[fact.ordinal()] = high;
    return this;
  }

  @SuppressWarnings("EnumOrdinal")
  public int low(Fact fact) {
    return lows[fact.ordinal()];
  }

  @SuppressWarnings("EnumOrdinal")
  public int high(Fact fact) {
    return highs[fact.ordinal()];
  }
}
