package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * Lifts a few values to many channels, as in "Fourier Features Let Networks Learn High Frequency
 * Functions in Low Dimensional Domains": x becomes {@code [sin(2 pi x B), cos(2 pi x B)]}. B is
 * drawn once and stored with the weights, but never trained.
 */
@PublicApi(Tier.ADVANCED)
public final class FourierFeatures {
  private final Parameter frequencies;

  /**
   * @param inputs the values lifted together: 1 for a weight, more for a kernel
   * @param count the columns of B
   * @param deviation of B's normal entries
   */
  public FourierFeatures(Parameters parameters, int inputs, int count, double deviation) {
    frequencies =
        parameters.declareFixed("frequencies", Initializer.normal(deviation), inputs, count);
  }

  /** The channels that come out: twice the number of frequencies. */
  public int width() {
    return 2 * frequencies.shape()[1];
  }

  /** {@code [..., inputs]} to {@code [..., width]}. */
  public Tensor apply(Tensor x) {
    Tensor phases = x.matmul(x.tape().of(frequencies).mul((float) (2 * Math.PI)));
    return Tensor.concat(-1, phases.sin(), phases.cos());
  }
}
