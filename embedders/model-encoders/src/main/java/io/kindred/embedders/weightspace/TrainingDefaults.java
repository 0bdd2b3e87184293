package io.kindred.embedders.weightspace;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.TrainingOptions;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.train.Control;
import io.kindred.embedders.train.LoopOptions;
import io.kindred.embedders.train.SupervisedLoop;
import java.util.List;

/**
 * How an encoder trains unless options say otherwise: AdamW on a cosine schedule, with the gradient
 * clipped, after a warm-up of a tenth of the steps (1,000 at most).
 */
public record TrainingDefaults(int epochs, int batch, double rate, double decay) {
  public static final TrainingDefaults USUAL = new TrainingDefaults(20, 16, 1e-3, 5e-4);

  private static final EncoderOption<Double> EFFORT =
      EncoderOption.number("effort", 1, "scales the number of steps: 4 trains four times as long");

  private static final int MAX_WARM_UP = 1000;
  private static final double CLIP_NORM = 10;

  public TrainingDefaults withEpochs(int count) {
    return new TrainingDefaults(count, batch, rate, decay);
  }

  public TrainingDefaults withBatch(int size) {
    return new TrainingDefaults(epochs, size, rate, decay);
  }

  public TrainingDefaults withRate(double peak) {
    return new TrainingDefaults(epochs, batch, peak, decay);
  }

  public TrainingDefaults withDecay(double weightDecay) {
    return new TrainingDefaults(epochs, batch, rate, weightDecay);
  }

  /** The options that {@link #plan} reads, with these defaults. */
  List<EncoderOption<?>> options() {
    return List.of(
        epochsOption(),
        EFFORT,
        batchOption(),
        LoopOptions.rate(rate),
        decayOption(),
        LoopOptions.PATIENCE);
  }

  private EncoderOption<Integer> epochsOption() {
    return LoopOptions.epochs(epochs).noting("fewer for a large zoo");
  }

  private EncoderOption<Integer> batchOption() {
    return LoopOptions.batch(batch).noting("fewer for large networks");
  }

  private EncoderOption<Double> decayOption() {
    return TrainingOptions.DECAY.withDefault(decay);
  }

  /** The plan for this many training items. The option {@code effort} scales its length. */
  public SupervisedLoop.Plan plan(int items, TrainingSettings settings) {
    int size = batchOption().valueIn(settings);
    int passes = epochsOption().valueIn(settings);
    int steps =
        settings
            .steps()
            .orElse(
                (int)
                    Math.ceil(
                        EFFORT.valueIn(settings)
                            * passes
                            * SupervisedLoop.Plan.stepsPerEpoch(items, size)));
    Schedule schedule =
        Schedule.cosine(LoopOptions.rate(rate).valueIn(settings), steps)
            .withWarmUp(Math.max(1, Math.min(MAX_WARM_UP, steps / 10)));
    Adam.Settings optimizer =
        Adam.Settings.of(schedule)
            .withDecay(decayOption().valueIn(settings))
            .withClipNorm(CLIP_NORM);
    return new SupervisedLoop.Plan(
        steps, size, optimizer, settings.seed(), settings.progress(), Control.of(settings));
  }
}
