package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.embedders.retrieval.NodeEncoder;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.Journal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;

/** A case under a run's settings: its source, its seed, its saved steps and its progress. */
final class CaseRun {

  final Case spec;
  final Experiment.Settings settings;
  final Path source;
  private final String key;

  CaseRun(Case spec, Experiment.Settings settings) {
    this.spec = spec;
    this.settings = settings;
    String name = "graphs/tu/" + spec.source();
    source = settings.dataSet(name);
    key = spec + " " + settings.journal().data().get(name) + " " + settings.seed();
    settings
        .journal()
        .recordSetting(
            spec.title(),
            "%d graphs, %d queries, %d steps"
                .formatted(spec.graphs(), spec.queries(), spec.steps()));
  }

  Random random() {
    return new Random(settings.seed());
  }

  <T> T resume(String step, Class<T> type, Journal.Step<T> work) throws IOException {
    return settings.journal().resume(key + " " + step, type, work);
  }

  void progress(String stage, long done, long total) {
    settings.progress().update(spec.title() + ": " + stage, done, total);
  }

  /** The options of {@code kindred index}. */
  TrainingSettings defaultTraining() {
    return TrainingSettings.seeded(settings.seed())
        .withBackend("simd")
        .withSteps(spec.steps())
        .withProgress(this::progress);
  }

  TrainingSettings paperTraining() {
    return defaultTraining().withOption("preset", "paper");
  }

  /** Trains a {@code gated} encoder, unless an earlier run has. */
  NodeEncoder encoder(Dataset data, Relevance relevance, TrainingSettings training)
      throws IOException {
    byte[] file =
        resume(
            "encoder " + training.options(),
            byte[].class,
            () -> new GatedEncoderType().train(data.sample(), relevance, training).toBytes());
    return (NodeEncoder) Encoders.read(file, "the saved encoder");
  }
}
