package io.kindred.eval.experiment.models.functionals;

import com.sun.management.ThreadMXBean;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.weightspace.SignFlips;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.neuralgraph.Arms;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** One row of a table: an encoder type, and the options that set it apart. */
record EncoderVariant(String name, WeightSpaceEncoderType type, Map<String, Object> options) {
  private static final int BATCH = 16;

  static EncoderVariant of(WeightSpaceEncoderType type) {
    return new EncoderVariant(type.name(), type, Map.of());
  }

  /** A baseline that trains on negated neurons too, as NFT does. */
  static EncoderVariant withFlips(WeightSpaceEncoderType type) {
    return new EncoderVariant(type.name(), type, Map.of(SignFlips.OPTION.name(), true));
  }

  /** How every arm of an experiment trains: a single step, if it is quick. */
  static TrainingSettings training(Experiment.Settings settings, int epochs, double rate) {
    settings.journal().recordSetting("rate", rate);
    TrainingSettings training =
        Arms.training(settings)
            .withOption("epochs", epochs)
            .withOption("batch", BATCH)
            .withOption("rate", rate);
    return settings.quick() ? training.withSteps(1).withOption("head.epochs", 1) : training;
  }

  WeightSpaceEncoder train(Split<LabelledNetwork> split, TrainingSettings settings) {
    return type.trainOn(split, withOptions(settings));
  }

  /**
   * The megabytes allocated in building the encoder and training it for one step. A new thread does
   * that, as a used one would reuse the memory of its earlier steps.
   */
  double megabytes(Split<LabelledNetwork> split, TrainingSettings settings) {
    List<LabelledNetwork> batch = split.training().stream().limit(BATCH).toList();
    Supplier<Long> bytes =
        () -> {
          train(new Split<>(batch, batch.subList(0, 1)), settings.withSteps(1));
          return ManagementFactory.getPlatformMXBean(ThreadMXBean.class)
              .getCurrentThreadAllocatedBytes();
        };
    return CompletableFuture.supplyAsync(bytes, task -> new Thread(task).start()).join() / 1e6;
  }

  private TrainingSettings withOptions(TrainingSettings settings) {
    TrainingSettings own = settings;
    for (Map.Entry<String, Object> option : options.entrySet()) {
      own = own.withOption(option.getKey(), option.getValue());
    }
    return own;
  }
}
