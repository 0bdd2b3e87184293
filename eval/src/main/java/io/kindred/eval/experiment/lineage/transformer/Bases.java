package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Changes of basis in a transformer's residual stream. */
final class Bases {
  private Bases() {}

  static float[][] rows(ArrayTensor tensor) {
    int columns = (int) tensor.shape()[tensor.shape().length - 1];
    return IntStream.range(0, tensor.values().length / columns)
        .mapToObj(r -> Arrays.copyOfRange(tensor.values(), r * columns, (r + 1) * columns))
        .toArray(float[][]::new);
  }

  /** Puts the stream's neurons in another order. */
  static Bert permute(Bert model, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, model.width()).boxed().toList());
    Collections.shuffle(order, random);
    int width = order.size();
    return inStream(
        model,
        tensor ->
            Bert.refilled(tensor, i -> tensor.values()[i - i % width + order.get(i % width)]));
  }

  /**
   * Folds each norm's gains into the matrices that read it and rotates the stream, as QuaRot does.
   *
   * @param kept the share of the rotated dimensions that stay; SliceGPT drops some
   */
  static Bert rotate(Bert model, double kept, Random random) {
    float[][] basis =
        Matrices.transpose(orthonormal((int) (kept * model.width()), model.width(), random));
    int width = basis[0].length;
    Bert rotated =
        inStream(
            foldGains(model),
            tensor -> {
              float[][] turned = Matrices.multiply(rows(tensor), basis);
              long[] shape = tensor.shape().clone();
              shape[shape.length - 1] = width;
              return Bert.filled(tensor.name(), i -> turned[i / width][i % width], shape);
            });
    return rotated.map(
        tensor -> tensor.name().endsWith("LayerNorm.weight"),
        gains -> Bert.refilled(gains, i -> 1));
  }

  private static Bert foldGains(Bert model) {
    return model.map(
        tensor -> Bert.isLayerMatrix(tensor) && !writesStream(tensor),
        matrix -> {
          int layer = Bert.layerOf(matrix);
          String norm =
              matrix.name().contains("intermediate")
                  ? Bert.name(layer, "attention.output.")
                  : layer == 0 ? "embeddings." : Bert.name(layer - 1, "output.");
          float[] gains = model.get(norm + "LayerNorm.weight").values();
          return Bert.refilled(matrix, i -> matrix.values()[i] * gains[i % gains.length]);
        });
  }

  private static boolean writesStream(ArrayTensor tensor) {
    return tensor.name().contains("output.");
  }

  /** Applies a change of the last axis to every tensor's side that faces the stream. */
  private static Bert inStream(Bert model, UnaryOperator<ArrayTensor> change) {
    return model.map(
        tensor -> {
          boolean matrix = tensor.shape().length == 2;
          if (matrix && writesStream(tensor)) {
            return Bert.transposed(change.apply(Bert.transposed(tensor)));
          }
          return matrix || writesStream(tensor) || Bert.layerOf(tensor) < 0
              ? change.apply(tensor)
              : tensor;
        });
  }

  /** Random orthonormal rows, by Gram and Schmidt. */
  private static float[][] orthonormal(int rows, int columns, Random random) {
    float[][] basis = new float[rows][];
    for (int r = 0; r < rows; r++) {
      float[] row = Bert.filled("", i -> random.nextGaussian(), columns).values();
      for (int before = 0; before < r; before++) {
        float along = (float) Matrices.dot(row, basis[before]);
        for (int c = 0; c < columns; c++) {
          row[c] -= along * basis[before][c];
        }
      }
      basis[r] = Matrices.normaliseRows(new float[][] {row})[0];
    }
    return basis;
  }
}
