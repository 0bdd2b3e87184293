package io.kindred.embedders.mvprobe;

/**
 * One checkpoint's matrix, with a row for each output neuron.
 *
 * @param rank 0 if it is dense
 * @param left the matrix, or an adapter's {@code [rows, rank]} factor with its scale folded in
 * @param right an adapter's {@code [rank, columns]} factor; empty if the matrix is dense
 */
record WeightMatrix(int rows, int columns, int rank, float[] left, float[] right) {
  static WeightMatrix dense(int rows, int columns, float[] values) {
    return new WeightMatrix(rows, columns, 0, values, new float[0]);
  }
}
