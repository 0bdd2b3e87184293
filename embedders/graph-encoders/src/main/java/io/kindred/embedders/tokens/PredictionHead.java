package io.kindred.embedders.tokens;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.train.Targets;
import io.kindred.storage.Metadata;

/**
 * Predicts labels from the sum of a graph's token vectors. The sum is not scaled to length 1, as
 * many properties add up over a graph's parts. Thread-safe while nothing trains it.
 */
final class PredictionHead {
  private static final String PREFIX = "head";
  private static final int HIDDEN = 64;

  final Targets targets;
  private final Parameters parameters;
  private final float scale;
  private final Linear direct;
  private final Mlp hidden;

  /** The scale brings a usual sum to a length that suits the first weights. */
  PredictionHead(Parameters parameters, Targets targets, int width, float scale) {
    this.parameters = parameters;
    this.targets = targets;
    this.scale = scale;
    direct = new Linear(parameters.scope(PREFIX).scope("direct"), width, targets.width());
    hidden = new Mlp(parameters.scope(PREFIX).scope("hidden"), width, HIDDEN, targets.width());
  }

  static PredictionHead read(EncoderFile file) {
    return new PredictionHead(
        StoredWeights.read(file, Device.SIMD),
        Targets.read(file),
        file.intSetting("width"),
        (float) file.doubleSetting("head.scale"));
  }

  void write(EncoderFile.Builder file) {
    targets.write(file);
    file.setting("head.scale", (double) scale);
    StoredWeights.write(
        parameters.export().stream().filter(weights -> weights.name().startsWith(PREFIX)).toList(),
        "weights.",
        file);
  }

  Tensor apply(Tensor sums) {
    Tensor scaled = sums.mul(scale).dropout(0.1f);
    return direct.apply(scaled).add(hidden.apply(scaled));
  }

  Metadata predict(float[] sum) {
    try (Tape tape = Tape.inference(parameters.device())) {
      return targets.predictions(apply(tape.constant(sum, 1, sum.length)).toFloats());
    }
  }
}
