package io.kindred.embedders.lineage.sketch;

/** The fixed pseudo-random function behind digests, samples and codes. It must never change. */
public final class Mixing {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private Mixing() {}

  /** Stafford's thirteenth 64-bit mix, as in SplitMix64. */
  public static long mix(long value) {
    long x = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    x = (x ^ (x >>> 27)) * 0x94D049BB133111EBL;
    return x ^ (x >>> 31);
  }

  /** The value at a position of the stream that the seed names. */
  public static long at(long seed, long position) {
    return mix(seed + GOLDEN * (position + 1));
  }

  /** A bell-shaped number with mean 0 and variance 1, made of the four quarters of a hash. */
  public static float bell(long hash) {
    int sum = (short) hash + (short) (hash >> 16) + (short) (hash >> 32) + (short) (hash >> 48);
    return sum / 37837f;
  }
}
