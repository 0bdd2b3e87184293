package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.tensor.Device;
import java.util.List;

/**
 * MVProbe ("What Linear Probes Miss: Multi-View Probing for Weight-Space Learning"): learned probes
 * take first- and second-order views of one weight matrix, and a head predicts the model's labels
 * from their joint embedding. It never runs the model.
 *
 * <p>An m x n matrix costs {@code 6 m n r} multiply-adds for r probes, whatever else the file
 * holds. The embedding ignores the scale of the matrix, which by default is first {@linkplain
 * Centring centred}, but <em>not</em> the order of its neurons, so an encoder serves the fine-tunes
 * or adapters of one base model.
 */
public final class MvProbe implements ModelEncoderType {
  static final String NAME = "mvprobe";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<EncoderOption<?>> settings() {
    return Trainer.OPTIONS;
  }

  @Override
  public String accepts() {
    return "fine-tunes or adapters of one base model, of any size";
  }

  @Override
  public String description() {
    return "fine-tunes or LoRA adapters of one base model, by what they were trained on";
  }

  @Override
  public MvProbeEncoder train(List<LabelledModel> models, TrainingSettings settings) {
    readOptions(settings);
    return read(new Trainer(models, settings).train());
  }

  @Override
  public MvProbeEncoder read(EncoderFile file) {
    return new MvProbeEncoder(file, Device.SIMD);
  }
}
