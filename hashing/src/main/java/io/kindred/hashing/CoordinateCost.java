package io.kindred.hashing;

/**
 * The convex cost of one coordinate's difference {@code x = query - corpus}: {@code deletion *
 * max(x, 0) + insertion * max(-x, 0)}.
 */
public record CoordinateCost(double deletion, double insertion) {
  /** Containment: only what the query has in excess costs. */
  public static final CoordinateCost HINGE = new CoordinateCost(1, 0);

  /** The L1 distance. */
  public static final CoordinateCost EQUAL = new CoordinateCost(1, 1);

  public CoordinateCost {
    if (!(deletion >= 0 && insertion >= 0 && Double.isFinite(deletion + insertion))) {
      throw new IllegalArgumentException("need finite costs >= 0: " + deletion + ", " + insertion);
    }
  }

  /** The cost of the difference {@code query - corpus}. */
  public double of(double difference) {
    return difference > 0 ? deletion * difference : -insertion * difference;
  }
}
