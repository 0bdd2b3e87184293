package io.kindred.embedders.train;

import java.util.Random;

/** {@link Random}'s own sequence, with a state that can be saved. Not thread-safe. */
public final class ResumableRandom extends Random {
  private static final long serialVersionUID = 1;
  private static final long MULTIPLIER = 0x5DEECE66DL;
  private static final long ADDEND = 0xB;
  private static final int BITS = 48;
  private static final long MASK = (1L << BITS) - 1;

  private long state;

  public ResumableRandom(long seed) {
    state = (seed ^ MULTIPLIER) & MASK;
  }

  long state() {
    return state;
  }

  /** Goes on from a state, and forgets the second of a pair of Gaussians, which no state holds. */
  void resume(long saved) {
    setSeed(0);
    state = saved;
  }

  @Override
  protected int next(int bits) {
    state = (state * MULTIPLIER + ADDEND) & MASK;
    return (int) (state >>> (BITS - bits));
  }
}
