package io.kindred.hashing;

/** Hash functions that an encoder file can hold, as one array of floats. */
public sealed interface StoredHasher extends BucketHasher
    permits CoordinateHasher, SymmetricHasher, AsymmetricHasher {
  /** The stored form. Its first value names the layout of the rest, and is never reused. */
  float[] toFloats();

  /**
   * Reads {@link #toFloats}.
   *
   * @throws IllegalArgumentException if the floats are no hasher
   */
  static StoredHasher fromFloats(float[] stored) {
    FloatReader in = new FloatReader(stored);
    int layout = in.integer();
    return switch (layout) {
      case CoordinateHasher.LAYOUT -> CoordinateHasher.read(in);
      case SymmetricHasher.LAYOUT -> SymmetricHasher.read(in);
      case AsymmetricHasher.LAYOUT -> AsymmetricHasher.read(in);
      default -> throw new IllegalArgumentException("its hash functions have the layout " + layout);
    };
  }
}
