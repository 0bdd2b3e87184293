package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** {@code x W + b}: {@code [..., inputs]} to {@code [..., outputs]}. W is stored inputs first. */
@PublicApi(Tier.ADVANCED)
public final class Linear {
  private final Parameter weight;
  private final Parameter bias;

  public Linear(Parameters parameters, int inputs, int outputs) {
    this(parameters, inputs, outputs, Initializer.fanIn(inputs));
  }

  /** A layer whose weights start otherwise than PyTorch's. */
  public Linear(Parameters parameters, int inputs, int outputs, Initializer start) {
    weight = parameters.declare("weight", start, inputs, outputs);
    bias = parameters.declare("bias", Initializer.fanIn(inputs), outputs);
  }

  public Tensor apply(Tensor x) {
    return x.linear(x.tape().of(weight), x.tape().of(bias));
  }

  /** The same as {@code apply(x).relu()}, in less memory. */
  public Tensor applyRelu(Tensor x) {
    return x.linearRelu(x.tape().of(weight), x.tape().of(bias));
  }
}
