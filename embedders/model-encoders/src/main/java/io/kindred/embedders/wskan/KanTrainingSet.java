package io.kindred.embedders.wskan;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanCheckpoints;
import io.kindred.embedders.kan.KanInputs;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.storage.checkpoint.Checkpoint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TreeMap;

/**
 * The user's KANs as scaled graphs, with the oracle's masks. Only the graphs stay in memory.
 *
 * @param origins how many of the masks came from each kind of inputs
 */
record KanTrainingSet(
    GraphLayout layout,
    FeatureScales scales,
    List<KanExample> samples,
    Map<String, Integer> origins) {
  static final EncoderOption<Integer> GRID =
      EncoderOption.integer("grid", 5, new Range(1, 1000), "the intervals of the encoder's splines")
          .noting("as in the finest of the KANs");
  static final EncoderOption<Integer> DEGREE =
      EncoderOption.integer("degree", 3, new Range(0, 10), "the degree of the encoder's splines")
          .noting("as in the finest of the KANs");

  /** The grids are chosen from this many KANs, spread over the set. */
  private static final int LAYOUT_SAMPLE = 16;

  /** Reads each model. Without the oracle's threshold, no masks are made. */
  static KanTrainingSet read(
      List<LabelledModel> models, TrainingSettings settings, OptionalDouble threshold) {
    GraphLayout layout = layout(models, settings);
    Random random = new Random(settings.seed());
    Map<String, Integer> origins = new TreeMap<>();
    List<KanExample> samples = new ArrayList<>();
    for (LabelledModel model : models) {
      try (Checkpoint checkpoint = model.opener().get()) {
        Kan kan = KanCheckpoints.read(checkpoint);
        KanGraph graph = layout.graph(kan, checkpoint.source()).graph();
        BitSet keep = new BitSet();
        if (threshold.isPresent()) {
          KanInputs inputs = KanInputs.of(Path.of(checkpoint.source()), kan, random);
          origins.merge(inputs.origin().label(), 1, Integer::sum);
          keep = MaskOracle.keep(kan, inputs.rows(), threshold.getAsDouble());
        }
        samples.add(new KanExample(graph, model.labels(), keep));
      }
      settings.progress().update("reading KANs", samples.size(), models.size());
    }
    FeatureScales scales = FeatureScales.of(samples.stream().map(KanExample::graph).toList());
    samples.replaceAll(
        sample -> new KanExample(scales.apply(sample.graph()), sample.labels(), sample.keep()));
    return new KanTrainingSet(layout, scales, samples, origins);
  }

  /** The finest grid among the sampled KANs, unless the options say otherwise. */
  private static GraphLayout layout(List<LabelledModel> models, TrainingSettings settings) {
    List<Kan> kans = new ArrayList<>();
    int count = Math.min(LAYOUT_SAMPLE, models.size());
    for (int i = 0; i < count; i++) {
      try (Checkpoint checkpoint =
          models.get((int) ((long) i * models.size() / count)).opener().get()) {
        kans.add(KanCheckpoints.read(checkpoint));
      }
    }
    SplineBasis finest =
        kans.stream()
            .flatMap(kan -> kan.layers().stream().map(layer -> layer.bases().get(0)))
            .max(Comparator.comparingInt(SplineBasis::size))
            .orElseThrow();
    return GraphLayout.of(
        kans,
        GRID.valueIn(settings, finest.intervals()),
        DEGREE.valueIn(settings, finest.degree()));
  }
}
