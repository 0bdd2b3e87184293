package io.kindred.embedders.inr2array;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;

/**
 * Batch normalisation of the latents, for what reads them. A latent is a mean over hundreds of
 * weights, so at first it hardly differs between networks, and a short run would learn little more
 * than the mean image. Outside training, the statistics are those of the whole training set.
 */
final class LatentNorm {
  private static final float EPSILON = 1e-6f;

  private final Parameter mean;
  private final Parameter deviation;

  LatentNorm(Parameters parameters, int width) {
    mean = parameters.declare("mean", Initializer.ZEROS, width);
    deviation = parameters.declare("deviation", Initializer.constant(1), width);
  }

  /** Standardises each column of {@code [batch, width]} within the batch. */
  static Tensor overBatch(Tensor latents) {
    return latents.transpose().normalize(EPSILON).transpose();
  }

  void fit(List<float[]> latents) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor all = tape.rows(latents);
      float[] means = all.mean(0).toFloats();
      float[] deviations = all.sub(all.mean(0)).square().mean(0).add(EPSILON).sqrt().toFloats();
      mean.assign(means);
      deviation.assign(deviations);
    }
  }

  /** Standardises by what {@link #fit} saw. */
  Tensor apply(Tensor latents) {
    return latents.sub(latents.tape().of(mean)).div(latents.tape().of(deviation));
  }
}
