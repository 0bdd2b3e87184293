package io.kindred.embedders.zoo;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;

/** The short training runs that zoo members get. They are small, so they run on {@code simd}. */
public final class Descent {
  private Descent() {}

  /** The random numbers of one member, which do not depend on how many others there are. */
  public static Random memberRandom(long seed, int member) {
    return new Random(new SplittableRandom(new Random(seed).nextLong() + member).nextLong());
  }

  /** Takes steps of Adam on a loss that draws its own batch. */
  public static void run(
      Parameters parameters, double rate, int steps, Function<Tape, Tensor> loss) {
    Adam adam = new Adam(parameters, Adam.Settings.of(rate));
    Random dropout = new Random(0);
    for (int step = 0; step < steps; step++) {
      try (Tape tape = Tape.training(parameters.device(), dropout)) {
        adam.step(loss.apply(tape));
      }
    }
  }

  /** A number whose logarithm is uniform. */
  static double logUniform(Random random, double low, double high) {
    return low * Math.pow(high / low, random.nextDouble());
  }
}
