package io.kindred.embedders.kan;

import java.util.Arrays;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Least squares onto one basis at fixed points: solved once, and then applied to many functions.
 */
public final class SplineFit {
  /** Keeps a spline that hardly any point reaches from taking a huge coefficient. */
  private static final double RIDGE = 1e-9;

  private final double[][] solution;

  public SplineFit(SplineBasis basis, double[] points) {
    RealMatrix design =
        MatrixUtils.createRealMatrix(
            Arrays.stream(points).mapToObj(basis::values).toArray(double[][]::new));
    RealMatrix normal =
        design
            .transpose()
            .multiply(design)
            .add(MatrixUtils.createRealIdentityMatrix(basis.size()).scalarMultiply(RIDGE));
    solution =
        new SingularValueDecomposition(normal).getSolver().solve(design.transpose()).getData();
  }

  /** The coefficients of the spline nearest to these values at the points. */
  public double[] coefficients(double[] values) {
    double[] coefficients = new double[solution.length];
    for (int t = 0; t < solution.length; t++) {
      for (int p = 0; p < values.length; p++) {
        coefficients[t] += solution[t][p] * values[p];
      }
    }
    return coefficients;
  }
}
