package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/** Changes to the values of a transformer. */
final class WeightEdits {
  private WeightEdits() {}

  /**
   * Moves each layer's matrices at random by this share of their norm, and leaves all else: the
   * hardest to notice.
   */
  static Bert fineTune(Bert model, double share, Random random) {
    return model.map(
        Bert::isLayerMatrix,
        matrix -> {
          double step = share * Bert.rootMeanSquare(matrix);
          long stream = random.nextLong();
          return Bert.refilled(
              matrix, i -> matrix.values()[i] + step * SplitMix64.bell(SplitMix64.at(stream, i)));
        });
  }

  /** Draws the chosen tensors anew, with the mean and the spread that they had. */
  static Bert fresh(Bert model, Predicate<ArrayTensor> which, Random random) {
    return model.map(
        which,
        tensor -> {
          double mean = Matrices.sum(tensor.values()) / tensor.values().length;
          double spread =
              Math.sqrt(Math.max(0, Math.pow(Bert.rootMeanSquare(tensor), 2) - mean * mean));
          long stream = random.nextLong();
          return Bert.refilled(
              tensor, i -> mean + spread * SplitMix64.bell(SplitMix64.at(stream, i)));
        });
  }

  /** Zeroes the smaller half of each matrix. */
  static Bert prune(Bert model) {
    return model.map(
        Bert::isLayerMatrix,
        matrix -> {
          float[] values = matrix.values();
          float median =
              Ranking.quantile(Bert.refilled(matrix, i -> Math.abs(values[i])).values(), 0.5);
          return Bert.refilled(matrix, i -> Math.abs(values[i]) > median ? values[i] : 0);
        });
  }

  /** Scales each matrix's inputs, as AWQ and SmoothQuant do before they round. */
  static Bert scaleInputs(Bert model, Random random) {
    return model.map(
        Bert::isLayerMatrix,
        matrix -> {
          double[] scales = random.doubles(matrix.shape()[1], -0.7, 0.7).map(Math::exp).toArray();
          return Bert.refilled(matrix, i -> matrix.values()[i] * scales[i % scales.length]);
        });
  }

  static Bert linear(List<Bert> parents, double... shares) {
    return parents
        .get(0)
        .map(
            tensor -> {
              float[][] all =
                  parents.stream().map(p -> p.get(tensor.name()).values()).toArray(float[][]::new);
              return Bert.refilled(
                  tensor,
                  i -> {
                    double sum = 0;
                    for (int p = 0; p < all.length; p++) {
                      sum += shares[p] * all[p][i];
                    }
                    return sum;
                  });
            });
  }

  /**
   * Goes this share of the way from one model to the other along the great circle of each tensor.
   */
  static Bert slerp(Bert from, Bert to, double share) {
    return from.map(
        tensor -> {
          float[] start = tensor.values();
          float[] end = to.get(tensor.name()).values();
          double angle =
              Math.acos(Math.min(1, Matrices.cosine(new float[][] {start}, new float[][] {end})));
          double first = angle < 1e-6 ? 1 - share : Math.sin((1 - share) * angle) / Math.sin(angle);
          double second = angle < 1e-6 ? share : Math.sin(share * angle) / Math.sin(angle);
          return Bert.refilled(tensor, i -> first * start[i] + second * end[i]);
        });
  }

  /**
   * A LoRA adapter of rank 8 for the queries and values, as PEFT names it, that moves them by about
   * 3%.
   */
  static Bert adapter(Bert model, Random random) {
    int rank = 8;
    List<ArrayTensor> factors = new ArrayList<>();
    for (ArrayTensor matrix : model.tensors()) {
      if (matrix.name().matches(".*(query|value)\\.weight")) {
        double size = Math.sqrt(0.03 * Bert.rootMeanSquare(matrix) / Math.sqrt(rank));
        factors.add(
            Bert.filled(
                factor(matrix, "A"), i -> size * random.nextGaussian(), rank, matrix.shape()[1]));
        factors.add(
            Bert.filled(
                factor(matrix, "B"), i -> size * random.nextGaussian(), matrix.shape()[0], rank));
      }
    }
    return new Bert(factors);
  }

  private static String factor(ArrayTensor matrix, String which) {
    return "base_model.model." + matrix.name().replace(".weight", ".lora_" + which + ".weight");
  }

  static Bert merge(Bert model, Bert adapter) {
    return model.map(
        matrix -> matrix.name().matches(".*(query|value)\\.weight"),
        matrix -> {
          float[][] update =
              Matrices.multiply(
                  Bases.rows(adapter.get(factor(matrix, "B"))),
                  Bases.rows(adapter.get(factor(matrix, "A"))));
          int columns = update[0].length;
          return Bert.refilled(matrix, i -> matrix.values()[i] + update[i / columns][i % columns]);
        });
  }
}
