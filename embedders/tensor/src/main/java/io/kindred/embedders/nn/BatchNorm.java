package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * Gives each channel of {@code [rows, width]} mean 0 and variance 1, then a learned scale and
 * shift. Training uses the rows' own statistics, so pass no padding. Inference uses their running
 * means, which are stored with the weights: a row then depends on no other.
 */
@PublicApi(Tier.ADVANCED)
public final class BatchNorm {
  private static final float EPSILON = 1e-5f;
  private static final float MOMENTUM = 0.1f;

  private final Parameter scale;
  private final Parameter shift;
  private final Parameter runningMean;
  private final Parameter runningVariance;

  public BatchNorm(Parameters parameters, int width) {
    scale = parameters.declare("weight", Initializer.constant(1), width);
    shift = parameters.declare("bias", Initializer.ZEROS, width);
    runningMean = parameters.declareFixed("mean", Initializer.ZEROS, width);
    runningVariance = parameters.declareFixed("variance", Initializer.constant(1), width);
  }

  public Tensor apply(Tensor x) {
    Tape tape = x.tape();
    int rows = x.size(0);
    if (!tape.isTraining() || rows < 2) {
      return standardise(x.sub(tape.of(runningMean)), tape.of(runningVariance));
    }
    Tensor mean = x.mean(0);
    Tensor centred = x.sub(mean);
    Tensor variance = centred.square().mean(0);
    follow(runningMean, mean.detach());
    follow(runningVariance, variance.detach().mul(rows / (rows - 1f)));
    return standardise(centred, variance);
  }

  private Tensor standardise(Tensor centred, Tensor variance) {
    Tape tape = centred.tape();
    return centred.mul(tape.of(scale).div(variance.add(EPSILON).sqrt())).add(tape.of(shift));
  }

  private static void follow(Parameter running, Tensor value) {
    running.assign(value.tape().of(running).mul(1 - MOMENTUM).add(value.mul(MOMENTUM)));
  }
}
