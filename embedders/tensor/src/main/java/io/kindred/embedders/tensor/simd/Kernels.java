package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.Binary;
import io.kindred.hashing.VectorModule;

/**
 * The inner loops that the JIT does not vectorise by itself. Results never depend on how far the
 * JIT has got, so that a seeded run repeats exactly.
 */
interface Kernels {
  /** The Vector API's kernels where this JVM and processor can run them, else plain loops. */
  Kernels BEST = load();

  /** A matrix inside an array. */
  record Matrix(float[] values, int offset, int rowStride, int columnStride) {}

  /** The number that a product's column count must be a multiple of. */
  int lanes();

  /** {@code c = a x b}, where the columns of b and c are adjacent. */
  void multiply(Matrix a, Matrix b, Matrix c, int rows, int depth, int columns);

  /** Applies a function to {@code length} pairs; {@code out} may be the same run as an operand. */
  void combine(
      Binary function,
      float[] a,
      int aFrom,
      float[] b,
      int bFrom,
      float[] out,
      int from,
      int length);

  /** Adds {@code factor} times {@code length} values of {@code x} to as many of {@code out}. */
  void addScaled(float[] x, int from, float factor, float[] out, int to, int length);

  /** {@code out = exp(scale * x)}; {@code out} may be {@code x}. */
  void exp(float[] x, float scale, float[] out, int length);

  private static Kernels load() {
    if (!VectorModule.isAvailable()) {
      return new LoopKernels();
    }
    try {
      Kernels vectors =
          Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance();
      // An x86 without 256-bit vectors also lacks fused multiply-add, which Java then emulates.
      boolean fast = vectors.lanes() >= 8 || "aarch64".equals(System.getProperty("os.arch"));
      return fast ? vectors : new LoopKernels();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return new LoopKernels();
    }
  }
}
