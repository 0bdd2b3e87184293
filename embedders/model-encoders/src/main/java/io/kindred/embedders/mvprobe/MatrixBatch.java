package io.kindred.embedders.mvprobe;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Matrices of one layer on a tape, to multiply probes by. An adapter's factors stay apart. */
final class MatrixBatch {
  private final Tensor left;
  private final @Nullable Tensor right;

  MatrixBatch(Tape tape, List<WeightMatrix> matrices) {
    int count = matrices.size();
    int rows = matrices.get(0).rows();
    int columns = matrices.get(0).columns();
    int rank = matrices.stream().mapToInt(WeightMatrix::rank).max().orElseThrow();
    if (rank == 0) {
      left = stack(tape, matrices.stream().map(WeightMatrix::left).toList(), rows, columns);
      right = null;
      return;
    }
    // Adapters of a lower rank are padded with zeros, which leave their product as it is.
    float[] ups = new float[Math.multiplyExact(count * rows, rank)];
    for (int row = 0; row < count * rows; row++) {
      WeightMatrix matrix = matrices.get(row / rows);
      System.arraycopy(matrix.left(), row % rows * matrix.rank(), ups, row * rank, matrix.rank());
    }
    left = tape.constant(ups, count, rows, rank);
    right = stack(tape, matrices.stream().map(WeightMatrix::right).toList(), rank, columns);
  }

  /** Matrices as {@code [count, rows, columns]}; missing rows are zero. */
  static Tensor stack(Tape tape, List<float[]> matrices, int rows, int columns) {
    int size = rows * columns;
    float[] values = new float[Math.multiplyExact(matrices.size(), size)];
    for (int i = 0; i < matrices.size(); i++) {
      System.arraycopy(matrices.get(i), 0, values, i * size, matrices.get(i).length);
    }
    return tape.constant(values, matrices.size(), rows, columns);
  }

  Tensor times(Tensor probes) {
    return left.matmul(right == null ? probes : right.matmul(probes));
  }

  Tensor transposedTimes(Tensor probes) {
    Tensor inner = left.transposedMatmul(probes);
    return right == null ? inner : right.transposedMatmul(inner);
  }
}
