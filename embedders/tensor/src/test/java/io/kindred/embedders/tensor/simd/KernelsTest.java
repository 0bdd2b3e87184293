package io.kindred.embedders.tensor.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kindred.embedders.tensor.Binary;
import io.kindred.embedders.tensor.Product;
import io.kindred.embedders.tensor.Product.Transpose;
import io.kindred.storage.TestSeed;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TestSeed.class)
class KernelsTest {
  private static final int[] AWKWARD = {1, 3, 15, 16, 17, 33, 50, 131};

  private final Kernels loops = new LoopKernels();
  private final Random random = TestSeed.random();

  @BeforeAll
  static void needsVectors() {
    assumeTrue(System.getProperty("os.arch").matches("amd64|x86_64|aarch64"));
    assertTrue(SimdBackend.isVectorized(), "the Vector API kernels did not load");
  }

  @ParameterizedTest
  @EnumSource
  void productsAgree(Transpose transpose) {
    MatrixMultiplier fast = new MatrixMultiplier(Kernels.BEST);
    MatrixMultiplier plain = new MatrixMultiplier(loops);
    for (int columns : AWKWARD) {
      for (int depth : new int[] {1, 7, 131}) {
        Product product = new Product(2, 1 + random.nextInt(9), depth, columns, transpose);
        float[] left = values(2 * product.rows() * depth);
        float[] right = values(2 * depth * columns);
        float[] expected = values(2 * product.rows() * columns);
        float[] actual = values(expected.length);
        plain.multiply(left, right, product, expected);
        fast.multiply(left, right, product, actual);
        assertArrayEquals(expected, actual, 1e-4f, product.toString());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void pairwiseFunctionsAgree(Binary function) {
    for (int length : AWKWARD) {
      float[] a = values(length + 1);
      float[] b = values(length + 2);
      b[2] = a[1];
      float[] expected = new float[length + 4];
      float[] actual = new float[length + 4];
      loops.combine(function, a, 1, b, 2, expected, 3, length);
      Kernels.BEST.combine(function, a, 1, b, 2, actual, 3, length);
      assertArrayEquals(expected, actual);
    }
  }

  @Test
  void exponentialsAgree() {
    for (int length : AWKWARD) {
      float[] x = values(length);
      float[] expected = new float[length];
      loops.exp(x, 16, expected, length);
      Kernels.BEST.exp(x, 16, x, length);
      for (int i = 0; i < length; i++) {
        assertEquals(expected[i], x[i], 5e-7 * expected[i]);
      }
    }
    float[] extremes = {Float.NEGATIVE_INFINITY, -1e9f, 1e9f, Float.NaN};
    Kernels.BEST.exp(extremes, 1, extremes, extremes.length);
    assertArrayEquals(new float[] {0, 0, Float.POSITIVE_INFINITY, Float.NaN}, extremes);
  }

  @Test
  void thePoolReusesArraysOnlyAfterAStep() {
    ArrayPool pool = new ArrayPool();
    float[] first = pool.take(1000);
    assertTrue(first != pool.take(1000));
    pool.reclaim();
    assertSame(first, pool.take(1010));
    for (int size : new int[] {0, 64, 65, 1024, 1025}) {
      assertTrue(pool.take(size).length >= size);
    }
  }

  private float[] values(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }
}
