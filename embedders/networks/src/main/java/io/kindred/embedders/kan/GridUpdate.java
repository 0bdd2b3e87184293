package io.kindred.embedders.kan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** pykan's grid update: knots move to where a layer's inputs lie, and the splines are refitted. */
public final class GridUpdate {
  /** The share of a uniform grid that is mixed into the quantiles; pykan's {@code grid_eps}. */
  static final double UNIFORM_SHARE = 0.02;

  private GridUpdate() {}

  public static Kan apply(Kan kan, double[][] inputs) {
    List<KanLayer> layers = new ArrayList<>();
    double[][] values = inputs;
    for (KanLayer layer : kan.layers()) {
      KanLayer moved = move(layer, values);
      layers.add(moved);
      values = moved.apply(values);
    }
    return new Kan(layers);
  }

  private static KanLayer move(KanLayer layer, double[][] rows) {
    List<SplineBasis> bases = new ArrayList<>();
    Edge[][] edges = new Edge[layer.inputs()][layer.sums()];
    for (int i = 0; i < layer.inputs(); i++) {
      double[] points = Arrays.stream(NumberTables.column(rows, i)).sorted().toArray();
      SplineBasis old = layer.bases().get(i);
      SplineBasis moved = points[0] == points[points.length - 1] ? old : following(points, old);
      bases.add(moved);
      SplineFit fit = new SplineFit(moved, points);
      for (int j = 0; j < layer.sums(); j++) {
        Edge edge = layer.edge(i, j);
        double[] refitted = fit.coefficients(old.curve(edge.coefficients(), points));
        edges[i][j] =
            new Edge(edge.mask(), edge.baseWeight(), edge.splineWeight(), refitted, edge.formula());
      }
    }
    return new KanLayer(layer.base(), bases, layer.neurons(), (i, j) -> edges[i][j]);
  }

  private static SplineBasis following(double[] sorted, SplineBasis old) {
    int last = sorted.length - 1;
    double[] grid = new Range(sorted[0], sorted[last]).points(old.intervals() + 1);
    for (int g = 0; g < grid.length; g++) {
      double quantile = sorted[(int) ((long) g * last / old.intervals())];
      grid[g] = UNIFORM_SHARE * grid[g] + (1 - UNIFORM_SHARE) * quantile;
    }
    return SplineBasis.extending(grid, old.degree());
  }
}
