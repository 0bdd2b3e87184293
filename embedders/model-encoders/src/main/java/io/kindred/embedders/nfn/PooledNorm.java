package io.kindred.embedders.nfn;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Standardises each column of {@code [networks, width]}. A pooled feature is a mean over hundreds
 * of weights, so it differs little between networks, and what reads it as it is learns next to
 * nothing in a short run.
 *
 * <p>This is batch normalisation, changed to suit short runs and the tiny batches of large
 * networks. Running figures, which owe nothing to their first values, stand in for those of a
 * training batch that is too small to have its own. They trail the weights, so {@link #calibrate}
 * replaces them before the model is judged or kept.
 */
public final class PooledNorm {
  /** The option, and the setting in an encoder's file, that turns this on. */
  public static final EncoderOption<Boolean> OPTION =
      EncoderOption.flag("batch-norm", true, "whether the pooled features are standardised");

  private static final float EPSILON = 1e-5f;
  private static final float MOMENTUM = 0.1f;
  private static final int LEAST_BATCH = 4;

  private final Parameter mean;
  private final Parameter variance;

  /** The total weight of the batches in the running figures, which rises from 0 towards 1. */
  private final Parameter seen;

  public PooledNorm(Parameters parameters, int width) {
    mean = parameters.declareFixed("mean", Initializer.ZEROS, width);
    variance = parameters.declareFixed("variance", Initializer.constant(1), width);
    seen = parameters.declareFixed("seen", Initializer.ZEROS, 1);
  }

  /** The normalisation, if the file asks for it. */
  public static Optional<PooledNorm> ifSet(EncoderFile file, Parameters parameters, int width) {
    return file.booleanSetting(OPTION.name())
        ? Optional.of(new PooledNorm(parameters, width))
        : Optional.empty();
  }

  /** Outside training, a row's result depends on no other row. */
  public Tensor apply(Tensor pooled) {
    Tape tape = pooled.tape();
    if (tape.isTraining()) {
      follow(pooled.detach());
      if (pooled.size(0) >= LEAST_BATCH) {
        return pooled.transpose().normalize(EPSILON).transpose();
      }
    }
    return pooled.sub(tape.of(mean)).div(tape.of(variance).add(EPSILON).sqrt());
  }

  /** Takes the figures of a sample, as today's weights pool it. */
  public <T> void calibrate(List<List<T>> batches, BiFunction<Tape, List<T>, Tensor> pooling) {
    List<float[]> rows = new ArrayList<>();
    for (List<T> batch : batches) {
      try (Tape tape = Tape.inference(mean.device())) {
        rows.addAll(pooling.apply(tape, batch).toRows());
      }
    }
    try (Tape tape = Tape.inference(mean.device())) {
      Tensor all = tape.rows(rows);
      mean.assign(all.mean(0));
      variance.assign(all.sub(all.mean(0)).square().mean(0));
    }
  }

  private void follow(Tensor batch) {
    Tape tape = batch.tape();
    seen.assign(tape.of(seen).mul(1 - MOMENTUM).add(MOMENTUM));
    Tensor share = tape.full(MOMENTUM, 1).div(tape.of(seen));
    Tensor centre = batch.mean(0);
    Tensor shift = centre.sub(tape.of(mean));
    Tensor spread = batch.sub(centre).square().mean(0);
    if (batch.size(0) < LEAST_BATCH) {
      // Most of the variance then lies between the batches.
      spread = spread.add(shift.square().mul(share.neg().add(1)));
    }
    mean.assign(tape.of(mean).add(shift.mul(share)));
    variance.assign(tape.of(variance).add(spread.sub(tape.of(variance)).mul(share)));
  }
}
