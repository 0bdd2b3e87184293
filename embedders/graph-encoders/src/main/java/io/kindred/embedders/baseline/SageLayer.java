package io.kindred.embedders.baseline;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * The mean aggregator of "Inductive Representation Learning on Large Graphs", over all neighbours
 * and not a sample: {@code W [h(v), mean of h(u)] + b}.
 */
public final class SageLayer implements MessageLayer {
  private final Linear linear;

  public SageLayer(Parameters parameters, int width) {
    linear = new Linear(parameters, 2 * width, width);
  }

  @Override
  public Tensor apply(Tensor states, Neighbourhoods arcs) {
    Tensor mean = states.gather(arcs.sources()).segmentMean(arcs.targets(), arcs.nodes());
    return linear.apply(Tensor.concat(1, states, mean));
  }
}
