package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.Product;
import io.kindred.embedders.tensor.Product.Transpose;
import io.kindred.embedders.tensor.simd.Kernels.Matrix;

/** Lays out any product as the kernel needs it: the right factor upright, in whole vectors. */
final class MatrixMultiplier {
  private static final int TRANSPOSE_BLOCK = 16;

  private final Kernels kernels;
  private float[] packedRight = new float[0];
  private float[] paddedResult = new float[0];

  MatrixMultiplier(Kernels kernels) {
    this.kernels = kernels;
  }

  void multiply(float[] left, float[] right, Product product, float[] out) {
    int rows = product.rows();
    int depth = product.depth();
    int columns = product.columns();
    int width = columns + Math.floorMod(-columns, kernels.lanes());
    for (int item = 0; item < product.batch(); item++) {
      Matrix a =
          product.transpose() == Transpose.LEFT
              ? new Matrix(left, item * rows * depth, 1, rows)
              : new Matrix(left, item * rows * depth, depth, 1);
      Matrix b = upright(right, item * depth * columns, product, width);
      int outFrom = item * rows * columns;
      if (width == columns) {
        kernels.multiply(a, b, new Matrix(out, outFrom, width, 1), rows, depth, width);
        continue;
      }
      paddedResult = atLeast(paddedResult, rows, width);
      kernels.multiply(a, b, new Matrix(paddedResult, 0, width, 1), rows, depth, width);
      for (int row = 0; row < rows; row++) {
        System.arraycopy(paddedResult, row * width, out, outFrom + row * columns, columns);
      }
    }
  }

  /** Whatever stands in the padding reaches only the result's padding. */
  private Matrix upright(float[] right, int from, Product product, int width) {
    int depth = product.depth();
    int columns = product.columns();
    boolean transposed = product.transpose() == Transpose.RIGHT;
    if (!transposed && width == columns) {
      return new Matrix(right, from, width, 1);
    }
    packedRight = atLeast(packedRight, depth, width);
    if (transposed) {
      for (int first = 0; first < columns; first += TRANSPOSE_BLOCK) {
        int end = Math.min(columns, first + TRANSPOSE_BLOCK);
        for (int k = 0; k < depth; k++) {
          for (int column = first; column < end; column++) {
            packedRight[k * width + column] = right[from + column * depth + k];
          }
        }
      }
    } else {
      for (int k = 0; k < depth; k++) {
        System.arraycopy(right, from + k * columns, packedRight, k * width, columns);
      }
    }
    return new Matrix(packedRight, 0, width, 1);
  }

  private static float[] atLeast(float[] array, int rows, int width) {
    int size = Math.multiplyExact(rows, width);
    return array.length >= size ? array : new float[size];
  }
}
