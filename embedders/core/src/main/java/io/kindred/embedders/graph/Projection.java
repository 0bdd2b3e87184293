package io.kindred.embedders.graph;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;

/** Maps node states to retrieval coordinates, of which none is negative, as padding is 0. */
public final class Projection {
  private final Linear widen;
  private final Parameter weight;
  private final Parameter bias;

  public Projection(Parameters parameters, int width, int hidden, int dimension) {
    widen = new Linear(parameters.scope("widen"), width, hidden);
    weight = parameters.declare("output.weight", Initializer.fanIn(hidden), hidden, dimension);
    // A coordinate that starts below zero at every node would never learn.
    bias = parameters.declare("output.bias", Initializer.constant(0.3f), dimension);
  }

  /** From {@code [nodes, width]} to {@code [nodes, dimension]}. */
  public Tensor apply(Tensor states) {
    return widen.applyRelu(states).linearRelu(states.tape().of(weight), states.tape().of(bias));
  }

  /**
   * As {@link #apply}, with the absolute value for the last ReLU. A loss that rewards shrinking
   * cannot then push a coordinate to where it gets no gradient.
   */
  public Tensor applyFolded(Tensor states) {
    return widen.applyRelu(states).linear(states.tape().of(weight), states.tape().of(bias)).abs();
  }
}
