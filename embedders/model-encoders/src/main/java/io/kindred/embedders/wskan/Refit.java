package io.kindred.embedders.wskan;

import io.kindred.embedders.kan.Affine;
import io.kindred.embedders.kan.BaseFunction;
import io.kindred.embedders.kan.Edge;
import io.kindred.embedders.kan.KanLayer;
import io.kindred.embedders.kan.Neuron;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.embedders.kan.SplineFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Moves a layer's functions onto one basis, so that equal functions get equal features whatever
 * their knots, masks, scales and formulas. An edge becomes {@code w * silu(x) + spline(x)}: it
 * keeps its SiLU part, and the rest is fitted by least squares over the basis's range. Thread-safe.
 */
final class Refit {
  private static final int POINTS_PER_SPLINE = 8;

  /** Adds up, over edges, the squares of their values and of what the fit lost. */
  static final class Residual {
    private double lost;
    private double total;

    /** The root mean square of the loss, over that of the functions. */
    double relative() {
      return total > 0 ? Math.sqrt(lost / total) : 0;
    }
  }

  private final SplineBasis basis;
  private final double[] points;
  private final SplineFit fit;

  Refit(SplineBasis basis) {
    this.basis = basis;
    points = basis.range().points(POINTS_PER_SPLINE * basis.size());
    fit = new SplineFit(basis, points);
  }

  /**
   * The edges that leave one input, each times the scale of the neuron it feeds. The residual also
   * covers the edge's own grid, where that reaches beyond this basis.
   */
  List<Edge> edges(KanLayer layer, int input, Residual residual) {
    double[] own = layer.bases().get(input).range().points(points.length);
    double[] all = Stream.of(points, own).flatMapToDouble(Arrays::stream).toArray();
    double[] silu = Arrays.stream(all).map(BaseFunction.SILU::at).toArray();
    double[][] values = layer.edgeValues(input, all);
    List<Edge> edges = new ArrayList<>();
    for (int j = 0; j < layer.sums(); j++) {
      Edge edge = layer.edge(input, j);
      double scale = affine(layer.neurons().get(j)).scale();
      double weight =
          layer.base() == BaseFunction.SILU ? scale * edge.mask() * edge.baseWeight() : 0;
      double[] rest = new double[all.length];
      for (int p = 0; p < all.length; p++) {
        // A formula counts as 0 where it is undefined.
        double value = Double.isFinite(values[p][j]) ? scale * values[p][j] : 0;
        rest[p] = value - weight * silu[p];
        residual.total += value * value;
      }
      double[] coefficients = fit.coefficients(Arrays.copyOf(rest, points.length));
      double[] fitted = basis.curve(coefficients, all);
      for (int p = 0; p < all.length; p++) {
        residual.lost += (rest[p] - fitted[p]) * (rest[p] - fitted[p]);
      }
      edges.add(Edge.spline(weight, 1, coefficients));
    }
    return edges;
  }

  /** What a neuron that does not multiply does to its sum. */
  static Affine affine(Neuron neuron) {
    return neuron.output().after(neuron.sums().get(0));
  }
}
