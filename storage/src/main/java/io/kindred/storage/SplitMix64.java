package io.kindred.storage;

/**
 * The SplitMix64 generator as pure functions. Stored digests, codes and seeds depend on its values,
 * so they never change.
 */
public final class SplitMix64 {
  /** The generator's increment, which is also a good odd multiplier for combining hashes. */
  public static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private SplitMix64() {}

  /** The finaliser, which spreads each bit over all. */
  public static long mix(long value) {
    long bits = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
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
