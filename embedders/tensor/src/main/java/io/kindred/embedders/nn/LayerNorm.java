package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** Gives the last axis mean 0 and variance 1, then a learned scale and shift. */
@PublicApi(Tier.ADVANCED)
public final class LayerNorm {
  private static final float EPSILON = 1e-5f;

  private final Parameter scale;
  private final Parameter shift;

  public LayerNorm(Parameters parameters, int width) {
    scale = parameters.declare("weight", Initializer.constant(1), width);
    shift = parameters.declare("bias", Initializer.ZEROS, width);
  }

  public Tensor apply(Tensor x) {
    return x.normalize(EPSILON).mul(x.tape().of(scale)).add(x.tape().of(shift));
  }
}
