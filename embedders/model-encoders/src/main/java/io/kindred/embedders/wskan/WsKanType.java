package io.kindred.embedders.wskan;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Control;
import io.kindred.embedders.train.LoopOptions;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Trains and reads the encoder {@code ws-kan}. */
public final class WsKanType implements ModelEncoderType {
  private static final String NAME = "ws-kan";
  private static final double HELD_OUT = 0.15;
  private static final int MAX_BATCH = 8;

  private static final EncoderOption<Boolean> MASK =
      EncoderOption.flag("mask", true, "whether to train the head that says which edges to prune");
  private static final EncoderOption<Double> THRESHOLD =
      EncoderOption.number(
          "threshold",
          MaskOracle.THRESHOLD,
          "the attribution below which the oracle prunes an edge");
  private static final EncoderOption<Integer> EPOCHS = LoopOptions.epochs(30);
  private static final EncoderOption<Integer> BATCH =
      LoopOptions.batch(MAX_BATCH).noting("fewer for large KANs");
  private static final EncoderOption<Double> RATE = LoopOptions.rate(3e-3);

  /** The default batch holds at most this many edge states, which take about 300 MB in training. */
  private static final long BATCH_VALUES = 2_000_000;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<EncoderOption<?>> settings() {
    return Stream.of(
            WsKanArchitecture.OPTIONS,
            List.<EncoderOption<?>>of(KanTrainingSet.GRID, KanTrainingSet.DEGREE, MASK, THRESHOLD),
            List.<EncoderOption<?>>of(EPOCHS, BATCH, RATE, LoopOptions.PATIENCE),
            Targets.SETTINGS)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public String accepts() {
    return "Kolmogorov-Arnold networks";
  }

  @Override
  public String description() {
    return "a graph network over a KAN's functions: predicts its labels and which edges to prune";
  }

  @Override
  public WsKanEncoder read(EncoderFile file) {
    return new WsKanEncoder(file, Device.SIMD);
  }

  @Override
  public WsKanEncoder train(List<LabelledModel> models, TrainingSettings settings) {
    readOptions(settings);
    if (models.size() < 2) {
      throw new KindredException("ws-kan needs at least 2 KANs to train on, not " + models.size());
    }
    Device device = Device.select(settings.backend(), Device.Workload.DENSE);
    WsKanArchitecture architecture = WsKanArchitecture.of(settings);
    WsKanPredictor.Heads heads = heads(models, settings);
    OptionalDouble threshold =
        heads.mask() ? OptionalDouble.of(THRESHOLD.valueIn(settings)) : OptionalDouble.empty();
    KanTrainingSet set = KanTrainingSet.read(models, settings, threshold);
    Split<KanExample> split = Split.of(set.samples(), HELD_OUT, settings.seed());

    Parameters parameters = Parameters.seeded(device, settings.seed());
    WsKanPredictor predictor =
        new WsKanPredictor(
            parameters, new WsKanNetwork(parameters, set.layout(), architecture), heads);
    SupervisedLoop.Outcome outcome =
        predictor.fit(split, plan(split.training(), architecture, settings));

    EncoderFile.Builder file =
        EncoderFile.builder(NAME, Task.PREDICT).setting("version", WsKanEncoder.VERSION);
    architecture.write(file);
    set.layout().write(file);
    file.array("scales", set.scales().values());
    file.setting("labels", heads.labels().isPresent()).setting("mask", heads.mask());
    heads.labels().ifPresent(targets -> targets.write(file));
    StoredWeights.write(parameters, file);
    List<float[]> embeddings =
        set.samples().stream().map(s -> predictor.predict(s.graph()).embedding()).toList();
    VectorCodes.fit(embeddings, settings.seed()).write(file);

    Map<String, Double> scores = new LinkedHashMap<>(predictor.scores(split.validation()));
    if (heads.mask()) {
      MaskScores masks = predictor.maskScores(split.validation());
      double cutOff = masks.bestCutOff();
      file.setting("cutOff", cutOff);
      scores.put("mask.auc", masks.auc());
      scores.put("mask.accuracy", masks.accuracy(cutOff));
    }
    Provenance provenance = new Provenance();
    set.samples()
        .forEach(
            s -> provenance.add(s.labels().toString(), s.graph().features(), s.graph().biases()));
    file.provenance(
        provenance
            .describe(settings, outcome.steps(), device.label())
            .with(outcome.describe(scores))
            .with(Metadata.of(Map.of("mask.inputs", set.origins()))));
    return read(file.build());
  }

  /** The oracle labels the mask, so it can be learned from KANs that have no other labels. */
  private static WsKanPredictor.Heads heads(List<LabelledModel> models, TrainingSettings settings) {
    boolean mask = MASK.valueIn(settings);
    List<Metadata> labels = models.stream().map(LabelledModel::labels).toList();
    boolean maskOnly = mask && labels.stream().allMatch(Metadata.EMPTY::equals);
    return new WsKanPredictor.Heads(
        maskOnly ? Optional.empty() : Optional.of(Targets.infer(labels, settings)), mask);
  }

  private static SupervisedLoop.Plan plan(
      List<KanExample> training, WsKanArchitecture architecture, TrainingSettings settings) {
    long edges = training.stream().mapToInt(sample -> sample.graph().edges()).max().orElseThrow();
    long fitting = BATCH_VALUES / (edges * architecture.hidden() * architecture.layers());
    int batch = BATCH.valueIn(settings, (int) Math.max(1, Math.min(MAX_BATCH, fitting)));
    int epochs = EPOCHS.valueIn(settings);
    int steps =
        settings.steps().orElse(epochs * SupervisedLoop.Plan.stepsPerEpoch(training.size(), batch));
    Adam.Settings optimizer = WsKanPredictor.optimizer(RATE.valueIn(settings), steps);
    return new SupervisedLoop.Plan(
        steps, batch, optimizer, settings.seed(), settings.progress(), Control.of(settings));
  }
}
