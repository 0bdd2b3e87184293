package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.EncoderOption;
import java.util.Arrays;
import java.util.List;

/**
 * Subtracts the training models' mean from a dense matrix, so that the probes see what fine-tuning
 * changed and not the base that all share. The paper has no such step.
 *
 * @param mean empty to leave matrices as they are
 */
record Centring(float[] mean) {
  static final EncoderOption<Boolean> OPTION =
      EncoderOption.flag(
          "centre", true, "subtracts the mean of the training fine-tunes; the paper does not");

  static final Centring NONE = new Centring(new float[0]);

  /** An adapter is a change already, and models trained apart have no mean to speak of. */
  static Centring fit(ProbeTrainingSet data) {
    if (data.base().mean().length == 0) {
      return NONE;
    }
    double[] sums = new double[data.examples().get(0).weights().get().matrix().left().length];
    for (ProbeTrainingSet.Example example : data.examples()) {
      float[] values = example.weights().get().matrix().left();
      Arrays.setAll(sums, i -> sums[i] + values[i]);
    }
    float[] mean = new float[sums.length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = (float) (sums[i] / data.examples().size());
    }
    return new Centring(mean);
  }

  static Centring read(EncoderFile file) {
    return new Centring(file.array("centre").values());
  }

  void write(EncoderFile.Builder file) {
    file.array("centre", mean);
  }

  ProbeInput.Weights apply(ProbeInput.Weights weights) {
    if (mean.length == 0) {
      return weights;
    }
    WeightMatrix matrix = weights.matrix();
    float[] change = new float[mean.length];
    for (int i = 0; i < change.length; i++) {
      change[i] = matrix.left()[i] - mean[i];
    }
    return new ProbeInput.Weights(
        WeightMatrix.dense(matrix.rows(), matrix.columns(), change), weights.network());
  }

  /** The batch's weights, centred. */
  List<ProbeInput.Weights> apply(List<ProbeTrainingSet.Example> batch) {
    return batch.stream().map(example -> apply(example.weights().get())).toList();
  }
}
