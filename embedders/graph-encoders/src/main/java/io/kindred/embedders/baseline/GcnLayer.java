package io.kindred.embedders.baseline;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * The layer of "Semi-Supervised Classification with Graph Convolutional Networks": {@code D^-½ (A +
 * I) D^-½ H W + b}, where D holds the degrees of {@code A + I}.
 */
public final class GcnLayer implements MessageLayer {
  private final Linear linear;

  public GcnLayer(Parameters parameters, int width) {
    linear = new Linear(parameters, width, width);
  }

  @Override
  public Tensor apply(Tensor states, Neighbourhoods arcs) {
    float[] factors = arcs.degrees();
    for (int node = 0; node < factors.length; node++) {
      factors[node] = (float) (1 / Math.sqrt(factors[node] + 1.0));
    }
    Tensor scale = states.tape().constant(factors, factors.length, 1);
    Tensor scaled = states.mul(scale);
    return linear.apply(arcs.sum(scaled.gather(arcs.sources())).add(scaled).mul(scale));
  }
}
