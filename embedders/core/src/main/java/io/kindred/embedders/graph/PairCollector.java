package io.kindred.embedders.graph;

import io.kindred.embedders.nn.Attention;
import java.util.Arrays;

/** Collects pairs of row numbers, such as the queries and keys of sparse attention. */
public final class PairCollector {
  private int[] firsts = new int[64];
  private int[] seconds = new int[64];
  private int size;

  public void add(int first, int second) {
    if (size == firsts.length) {
      firsts = Arrays.copyOf(firsts, 2 * size);
      seconds = Arrays.copyOf(seconds, 2 * size);
    }
    firsts[size] = first;
    seconds[size++] = second;
  }

  public int[] firsts() {
    return Arrays.copyOf(firsts, size);
  }

  public int[] seconds() {
    return Arrays.copyOf(seconds, size);
  }

  /** Attention in which each pair's first row sees its second. */
  public Attention attention() {
    return Attention.pairs(firsts(), seconds());
  }
}
