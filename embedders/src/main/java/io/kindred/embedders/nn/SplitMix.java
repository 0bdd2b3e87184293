package io.kindred.embedders.nn;

/** SplitMix64's finaliser, which spreads each bit over all. Stored files depend on it. */
public final class SplitMix {
  private SplitMix() {}

  public static long mix(long value) {
    long bits = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }
}
