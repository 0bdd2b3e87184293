package io.kindred.eval.experiment.models.mvprobe;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.mvprobe.MvProbe;
import io.kindred.embedders.mvprobe.MvProbeEncoder;
import io.kindred.embedders.train.Targets;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A way to learn labels from weights. */
@FunctionalInterface
interface Method {
  /**
   * What training gives: a reader of checkpoints, the meaning of its outputs, its validation score.
   */
  record Trained(
      Function<Checkpoint, MvProbeEncoder.Reading> reader, Targets targets, double validation) {
    MvProbeEncoder.Reading read(LabelledModel model) {
      try (Checkpoint checkpoint = model.opener().get()) {
        return reader.apply(checkpoint);
      }
    }

    /** The score on the only target, in percent. */
    double score(List<LabelledModel> models) {
      List<float[]> outputs = models.stream().map(model -> read(model).outputs()).toList();
      return 100
          * (1 - targets.error(outputs, models.stream().map(LabelledModel::labels).toList()));
    }
  }

  /** MVProbe as the paper has it, with these further options. */
  static Method paper(String... options) {
    return mvProbe(
        Stream.concat(Stream.of("centre=false", "normalise=false"), Stream.of(options))
            .toArray(String[]::new));
  }

  /** ProbeX is the row branch alone, unscaled. */
  static Method probeX(int probes) {
    return paper("branches=row", "scaling=none", "probes=" + probes);
  }

  /** The product's own training, with these {@code key=value} options. */
  static Method mvProbe(String... options) {
    return (models, common) -> {
      TrainingSettings settings = common;
      for (String option : options) {
        String[] parts = option.split("=", 2);
        settings = settings.withOption(parts[0], parts[1]);
      }
      MvProbeEncoder encoder = new MvProbe().train(models, settings);
      double validation =
          encoder.provenance().asMap().entrySet().stream()
              .filter(entry -> entry.getKey().startsWith("validation."))
              .mapToDouble(entry -> (Double) entry.getValue())
              .average()
              .orElseThrow();
      return new Trained(encoder::read, encoder.targets(), validation);
    };
  }

  Trained train(List<LabelledModel> models, TrainingSettings settings);
}
