package io.kindred.hashing;

import java.util.Arrays;
import java.util.Random;

/** Finds the directions in which points vary most, by a fixed number of subspace iterations. */
public final class PrincipalAxes {
  private static final int ITERATIONS = 4;

  private PrincipalAxes() {}

  /**
   * The map from a point to its centred coordinates along orthonormal axes. Axes beyond the rank of
   * the points are zero.
   *
   * @param points at least one; overwritten
   */
  static AffineMap of(float[][] points, int count, Random random) {
    float[] mean = Vectors.mean(points);
    return AffineMap.ofRows(Vectors.transpose(find(points, count, random))).centredOn(mean);
  }

  /**
   * The axes themselves.
   *
   * @param points at least one; overwritten
   */
  public static float[][] find(float[][] points, int count, Random random) {
    float[] mean = Vectors.mean(points);
    for (float[] point : points) {
      Vectors.addScaled(point, -1, mean);
    }
    AffineMap combine = AffineMap.ofRows(points);
    AffineMap project = AffineMap.ofRows(Vectors.transpose(points));
    float[][] axes = new float[count][mean.length];
    for (float[] axis : axes) {
      for (int i = 0; i < axis.length; i++) {
        axis[i] = (float) random.nextGaussian();
      }
    }
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      for (int axis = 0; axis < count; axis++) {
        axes[axis] = combine.apply(project.apply(axes[axis]));
        orthonormalise(axes, axis);
      }
    }
    return axes;
  }

  private static void orthonormalise(float[][] axes, int last) {
    float[] axis = axes[last];
    Vectors.normalise(axis);
    // The second pass removes the rounding errors of the first.
    for (int pass = 0; pass < 2; pass++) {
      for (int earlier = 0; earlier < last; earlier++) {
        Vectors.addScaled(axis, (float) -Vectors.dot(axis, axes[earlier]), axes[earlier]);
      }
    }
    if (Vectors.dot(axis, axis) < 1e-13) {
      Arrays.fill(axis, 0);
    }
    Vectors.normalise(axis);
  }
}
