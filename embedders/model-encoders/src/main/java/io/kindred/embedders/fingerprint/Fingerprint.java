package io.kindred.embedders.fingerprint;

import io.kindred.hashing.Vectors;
import java.util.Arrays;

/**
 * A model as a vector, on one {@link Basis}. It depends on that model alone.
 *
 * @param values not copied, and never changed
 */
public record Fingerprint(Signature signature, float[] values) {
  public Basis basis() {
    return signature.basis();
  }

  /** The unit vector from the centre towards this one; zero at the centre itself. */
  public float[] direction(float[] centre) {
    float[] direction = Arrays.copyOf(values, centre.length);
    for (int i = 0; i < centre.length; i++) {
      direction[i] -= centre[i];
    }
    Vectors.normalise(direction);
    return direction;
  }

  /**
   * The cosine of the two as seen from the centre. What lies on the centre has no direction, and is
   * like its equals alone.
   */
  public double cosine(Fingerprint other, float[] centre) {
    float[] first = asLongAs(centre);
    float[] second = other.asLongAs(centre);
    double product = 0;
    double ownSquares = 0;
    double otherSquares = 0;
    for (int i = 0; i < centre.length; i++) {
      double own = (double) first[i] - centre[i];
      double theirs = (double) second[i] - centre[i];
      product += own * theirs;
      ownSquares += own * own;
      otherSquares += theirs * theirs;
    }
    if (ownSquares == 0 || otherSquares == 0) {
      return ownSquares == otherSquares ? 1 : 0;
    }
    return Math.max(-1, Math.min(1, product / Math.sqrt(ownSquares * otherSquares)));
  }

  /** A signature does not tell the length, so a dump can bring a family one of another. */
  private float[] asLongAs(float[] centre) {
    return values.length == centre.length ? values : Arrays.copyOf(values, centre.length);
  }
}
