package io.kindred.embedders.nn;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Random;

/** Draws a parameter's first values. */
@FunctionalInterface
@PublicApi(Tier.ADVANCED)
public interface Initializer {
  Initializer ZEROS = constant(0);

  /** The next value. */
  float draw(Random random);

  static Initializer constant(float value) {
    return random -> value;
  }

  /** Uniform from {@code -bound} to {@code bound}. */
  static Initializer uniform(double bound) {
    return random -> (float) ((2 * random.nextDouble() - 1) * bound);
  }

  static Initializer normal(double deviation) {
    return random -> (float) (random.nextGaussian() * deviation);
  }

  /** Glorot and Bengio's uniform range for a matrix of this shape. */
  static Initializer xavier(int rows, int columns) {
    return uniform(Math.sqrt(6.0 / (rows + columns)));
  }

  /** He's uniform range, under which a layer and its ReLU keep the size of their input. */
  static Initializer he(int inputs) {
    return uniform(Math.sqrt(6.0 / inputs));
  }

  /** PyTorch's default for a linear layer with this many inputs. */
  static Initializer fanIn(int inputs) {
    return uniform(1 / Math.sqrt(inputs));
  }
}
