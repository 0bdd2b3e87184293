package io.kindred.embedders.tensor.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.TestSeed;
import java.util.Random;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class SinesTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-20, 4, 1000, 1e9})
  void theyMatchTheLibrarysAtAnyMagnitude(double limit) {
    Random random = TestSeed.random();
    float[] x = new float[5000];
    for (int i = 0; i < x.length; i++) {
      x[i] = (float) random.nextDouble(-limit, limit);
    }
    float[] sines = new float[x.length];
    float[] cosines = new float[x.length];
    Sines.sin(x, sines, x.length);
    Sines.cos(x, cosines, x.length);
    for (int i = 0; i < x.length; i++) {
      assertEquals(Math.sin(x[i]), sines[i], 3e-7 * Math.min(1, limit));
      assertEquals(Math.cos(x[i]), cosines[i], 3e-7);
    }
  }
}
