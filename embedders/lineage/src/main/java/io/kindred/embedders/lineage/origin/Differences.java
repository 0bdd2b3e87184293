package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.ledger.FoldTable;
import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Inventory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The inner products of the differences between related models, matrix by matrix. */
final class Differences {
  /** A smaller matrix has too few values to tell a fit from chance. */
  private static final int FEWEST_CELLS = 64;

  /** A model takes part if it has this share of the first one's matrices in place. */
  private static final double LEAST_SHARED = 0.9;

  private final List<Precision> precisions;
  private final boolean[] placed;
  private final int cells;

  /**
   * By matrix and two models, the product of their differences from the first; NaN if one lacks it.
   */
  private final double[][][] products;

  Differences(List<Inventory> models) {
    precisions = models.stream().map(Inventory::usualPrecision).toList();
    FoldTable table = new FoldTable(models.get(0), models);
    List<double[][]> folds = models.stream().map(table::foldsOf).toList();
    int[] matrices =
        IntStream.range(0, table.anchors().size())
            .filter(m -> folds.get(0)[m].length >= FEWEST_CELLS)
            .toArray();
    cells = Arrays.stream(matrices).map(m -> folds.get(0)[m].length).sum();
    placed = new boolean[models.size()];
    for (int i = 0; i < placed.length; i++) {
      double[][] own = folds.get(i);
      long shared = Arrays.stream(matrices).filter(m -> own[m].length > 0).count();
      placed[i] = shared > 0 && shared >= LEAST_SHARED * matrices.length;
    }
    products =
        Arrays.stream(matrices)
            .mapToObj(m -> products(folds.stream().map(model -> model[m].clone()).toList()))
            .toArray(double[][][]::new);
  }

  private static double[][] products(List<double[]> folds) {
    double[] first = folds.get(0).clone();
    folds.forEach(fold -> Matrices.add(fold, first, -1));
    double[][] products = new double[folds.size()][folds.size()];
    for (int i = 0; i < products.length; i++) {
      for (int j = 0; j <= i; j++) {
        boolean both = folds.get(i).length > 0 && folds.get(j).length > 0;
        products[i][j] = both ? Matrices.dot(folds.get(i), folds.get(j)) : Double.NaN;
        products[j][i] = products[i][j];
      }
    }
    return products;
  }

  /** The number of values that the products rest on. */
  int cells() {
    return cells;
  }

  int models() {
    return placed.length;
  }

  /** Whether the model's weights lie where the first one's do. */
  boolean isPlaced(int model) {
    return placed[model];
  }

  Precision precision(int model) {
    return precisions.get(model);
  }

  /** For each matrix that all these models have, the products of their differences from one. */
  List<double[][]> from(int centre, int... models) {
    List<double[][]> grams = new ArrayList<>();
    for (double[][] all : products) {
      double[][] gram = new double[models.length][models.length];
      boolean whole = true;
      for (int i = 0; i < models.length; i++) {
        for (int j = 0; j < models.length; j++) {
          gram[i][j] =
              all[models[i]][models[j]]
                  - all[models[i]][centre]
                  - all[centre][models[j]]
                  + all[centre][centre];
          whole &= !Double.isNaN(gram[i][j]);
        }
      }
      if (whole) {
        grams.add(gram);
      }
    }
    return grams;
  }

  /** The same, averaged over the matrices. */
  double[][] meanFrom(int centre, int... models) {
    List<double[][]> grams = from(centre, models);
    double[][] mean = new double[models.length][models.length];
    for (double[][] gram : grams) {
      for (int i = 0; i < mean.length; i++) {
        Matrices.add(mean[i], gram[i], 1.0 / grams.size());
      }
    }
    return mean;
  }

  /** The mean squared distance of two models' matrices, relative to their norms. */
  double squaredDistance(int one, int other) {
    return meanFrom(one, other)[0][0];
  }
}
