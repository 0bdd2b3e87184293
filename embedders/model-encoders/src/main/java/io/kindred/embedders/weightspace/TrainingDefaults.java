package io.kindred.embedders.weightspace;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.train.Control;
import io.kindred.embedders.train.SupervisedLoop;
import java.util.List;

/**
 * How an encoder trains unless options say otherwise: AdamW on a cosine schedule, with the gradient
 * clipped, after a warm-up of a tenth of the steps (1,000 at most).
 */
public record TrainingDefaults(int epochs, int batch, double rate, double decay) {
  public static final TrainingDefaults USUAL = new TrainingDefaults(20, 16, 1e-3, 5e-4);

  static final List<String> OPTIONS =
      List.of("epochs", "effort", "batch", "rate", "decay", Control.PATIENCE);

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

  /** The plan for this many training items. The option {@code effort} scales its length. */
  public SupervisedLoop.Plan plan(int items, TrainingSettings settings) {
    int size = settings.intOption("batch", batch);
    int passes = settings.intOption("epochs", epochs, new TrainingSettings.Range(1, 10_000));
    int steps =
        settings
            .steps()
            .orElse(
                (int)
                    Math.ceil(
                        settings.doubleOption("effort", 1)
                            * passes
                            * SupervisedLoop.Plan.stepsPerEpoch(items, size)));
    Schedule schedule =
        Schedule.cosine(settings.doubleOption("rate", rate), steps)
            .withWarmUp(Math.max(1, Math.min(MAX_WARM_UP, steps / 10)));
    Adam.Settings optimizer =
        Adam.Settings.of(schedule)
            .withDecay(settings.doubleOption("decay", decay))
            .withClipNorm(CLIP_NORM);
    return new SupervisedLoop.Plan(
        steps, size, optimizer, settings.seed(), settings.progress(), Control.of(settings));
  }
}
