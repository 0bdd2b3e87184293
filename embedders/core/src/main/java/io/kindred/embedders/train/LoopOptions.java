package io.kindred.embedders.train;

import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.TrainingOptions;

/** The options of a {@link SupervisedLoop} over models. An encoder gives each its own default. */
public final class LoopOptions {
  public static final EncoderOption<Integer> PATIENCE = TrainingOptions.PATIENCE.withDefault(0);

  private LoopOptions() {}

  public static EncoderOption<Integer> epochs(int fallback) {
    return TrainingOptions.EPOCHS.withDefault(fallback);
  }

  public static EncoderOption<Integer> batch(int fallback) {
    return EncoderOption.integer(
        "batch", fallback, new Range(1, Integer.MAX_VALUE), "the models of one step");
  }

  public static EncoderOption<Double> rate(double fallback) {
    return TrainingOptions.RATE.withDefault(fallback);
  }
}
