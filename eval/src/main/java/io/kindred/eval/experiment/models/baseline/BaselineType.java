package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.weightspace.SignFlips;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import java.util.List;

/** A rival that experiments train, and that {@code --encoder} does not offer. */
abstract class BaselineType extends WeightSpaceEncoderType {
  static final EncoderOption<Boolean> FLIPS = SignFlips.OPTION.withDefault(false);

  private final String name;

  BaselineType(String name) {
    this.name = name;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String description() {
    return "the baseline " + name;
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return List.of();
  }

  @Override
  public void requireSupported(NeuralNetwork network) {}
}
