package io.kindred.hashing;

/**
 * An affine map of the Fourier features of all coordinates together, in two factors: one shared by
 * the coordinates, and one that mixes their outputs. Thread-safe.
 */
public record JointMap(FourierMap perCoordinate, AffineMap mixing) {
  private static final int MOST_OUTPUTS = 8;

  /** How many outputs a coordinate gets, so that the mixing has a few hundred inputs. */
  public static int outputsPerCoordinate(int dimension) {
    return Math.max(2, Math.min(MOST_OUTPUTS, 512 / dimension));
  }

  public float[] apply(SortedCoordinates item) {
    return mixing.apply(perCoordinate.apply(item));
  }

  /** Writes {@code perCoordinate mixing}. */
  void write(FloatWriter out) {
    perCoordinate.write(out);
    mixing.write(out);
  }

  static JointMap read(FloatReader in) {
    return new JointMap(FourierMap.read(in), AffineMap.read(in));
  }
}
