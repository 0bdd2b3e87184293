package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.mvprobe.ProbeTrainingSet.Example;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Control;
import io.kindred.embedders.train.LoopOptions;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.hashing.Vectors;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.Checkpoint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One run of {@link MvProbe#train}: sweeps the layers briefly, then trains on the best in full. */
final class Trainer {
  private static final EncoderOption<Integer> EPOCHS = LoopOptions.epochs(100);
  private static final EncoderOption<Integer> BATCH = LoopOptions.batch(32);
  private static final EncoderOption<Double> RATE = LoopOptions.rate(1e-3);
  private static final EncoderOption<Double> DECAY =
      EncoderOption.number("decay", 1e-5, "Adam's weight decay, which is added to the gradient");
  private static final EncoderOption<Double> VALIDATION =
      EncoderOption.share(
          "validation", 0.125, "the share held out to choose the layer and the best state");
  private static final EncoderOption<String> CLASS_VECTORS =
      EncoderOption.text(
          ClassVectors.OPTION,
          "",
          "a file of lines class,number,number,...; the head then predicts any class in it");

  private static final EncoderOption<Boolean> NORMALISE =
      EncoderOption.flag(
          "normalise", true, "scales the searched embedding to length 1; the paper does not");

  static final List<EncoderOption<?>> OPTIONS =
      Stream.of(
              List.<EncoderOption<?>>of(LayerChoice.OPTION),
              ProbeArchitecture.OPTIONS,
              List.<EncoderOption<?>>of(Centring.OPTION, NORMALISE),
              WholeNetwork.OPTIONS,
              List.<EncoderOption<?>>of(
                  EPOCHS, BATCH, RATE, DECAY, VALIDATION, LoopOptions.PATIENCE, CLASS_VECTORS),
              Targets.SETTINGS)
          .flatMap(List::stream)
          .toList();

  /** A layer in the sweep gets this fraction of the steps. */
  private static final int SWEEP_DIVISOR = 4;

  private static final int MAX_HASHED_SAMPLE = 3000;

  private record Fit(
      ProbePredictor predictor,
      Centring centring,
      SupervisedLoop.Outcome outcome,
      Map<String, Double> scores) {}

  private final List<LabelledModel> models;
  private final TrainingSettings settings;
  private final ProbeArchitecture architecture;
  private final Targets targets;
  private final Optional<ClassVectors> classVectors;
  private final Device device;
  private final int batchSize;
  private final double heldOutShare;
  private final Adam.Settings optimizer;
  private final int steps;

  Trainer(List<LabelledModel> models, TrainingSettings settings) {

    this.models = models;
    architecture = ProbeArchitecture.of(settings);
    targets = Targets.infer(models.stream().map(LabelledModel::labels).toList(), settings);
    Optional<Path> vectorFile =
        Optional.of(CLASS_VECTORS.valueIn(settings)).filter(name -> !name.isEmpty()).map(Path::of);
    classVectors = vectorFile.map(ClassVectors::read);
    // Provenance records the options, and must hold no path.
    this.settings =
        vectorFile
            .map(Path::getFileName)
            .map(name -> settings.withOption(ClassVectors.OPTION, name))
            .orElse(settings);
    device = Device.select(settings.backend(), Device.Workload.DENSE);
    batchSize = BATCH.valueIn(settings);
    heldOutShare = VALIDATION.valueIn(settings);

    int trainingCount = Split.of(models, heldOutShare, settings.seed()).training().size();
    int epochs = EPOCHS.valueIn(settings);
    steps =
        settings
            .steps()
            .orElse(
                Math.multiplyExact(
                    epochs, SupervisedLoop.Plan.stepsPerEpoch(trainingCount, batchSize)));
    optimizer = Adam.Settings.of(RATE.valueIn(settings)).withPenalty(DECAY.valueIn(settings));
  }

  EncoderFile train() {
    List<ProbeInput> views = candidateViews();
    ProbeInput chosen = views.get(0);
    Map<String, Double> sweep = new TreeMap<>();
    if (views.size() > 1) {
      double least = Double.POSITIVE_INFINITY;
      for (ProbeInput view : views) {
        double error =
            fit(load(view), steps / SWEEP_DIVISOR, "trying " + view.layer().name())
                .outcome()
                .error();
        sweep.put(view.layer().name(), 1 - error);
        if (error < least) {
          least = error;
          chosen = view;
        }
      }
    }
    ProbeTrainingSet data = load(chosen);
    return toFile(data, fit(data, steps, "training"), sweep);
  }

  private List<ProbeInput> candidateViews() {
    try (Checkpoint example = models.get(0).opener().get()) {
      List<ProbedLayer> layers = LayerChoice.candidates(example, settings);
      Optional<WholeNetwork> network = WholeNetwork.of(example, settings);
      return layers.stream().map(layer -> new ProbeInput(layer, network)).toList();
    }
  }

  private ProbeTrainingSet load(ProbeInput view) {
    ProbeTrainingSet data = ProbeTrainingSet.load(models, view, settings.progress());
    // A batch is read, then stacked, beside the quarter of the heap that the set may keep.
    long fitting =
        Runtime.getRuntime().maxMemory() / 4 / data.examples().get(0).weights().get().bytes();
    if (Math.min(batchSize, models.size()) > fitting) {
      throw new KindredException(
          "a batch of %d copies of '%s' does not fit the heap; use --set batch=%d, or a larger heap"
              .formatted(batchSize, view.layer().name(), Math.max(1, fitting)));
    }
    return data;
  }

  private Fit fit(ProbeTrainingSet data, int stepCount, String stage) {
    Parameters parameters = Parameters.seeded(device, settings.seed());
    ProbePredictor predictor =
        ProbePredictor.of(
            parameters,
            architecture,
            data.view(),
            targets,
            classVectors.map(all -> all.seenIn(targets)));
    Centring centring = Centring.OPTION.valueIn(settings) ? Centring.fit(data) : Centring.NONE;
    BiFunction<Tape, List<Example>, Tensor> model =
        (tape, batch) ->
            predictor.head().apply(predictor.network().embed(tape, centring.apply(batch)));
    Split<Example> split = Split.of(data.examples(), heldOutShare, settings.seed());
    Supplier<List<float[]>> outputs =
        () -> SupervisedLoop.outputs(device, split.validation(), batchSize, model);
    List<Metadata> truth = ProbeTrainingSet.labelsOf(split.validation());
    Progress progress = (unused, done, total) -> settings.progress().update(stage, done, total);
    SupervisedLoop<Example> loop =
        new SupervisedLoop<>(
            parameters,
            (tape, batch) ->
                targets.loss(model.apply(tape, batch), ProbeTrainingSet.labelsOf(batch)),
            new SupervisedLoop.Plan(
                stepCount, batchSize, optimizer, settings.seed(), progress, Control.of(settings)));
    SupervisedLoop.Outcome outcome =
        loop.run(split.training(), () -> targets.error(outputs.get(), truth));
    return new Fit(predictor, centring, outcome, targets.scores(outputs.get(), truth));
  }

  private EncoderFile toFile(ProbeTrainingSet data, Fit fit, Map<String, Double> sweep) {
    EncoderFile.Builder file =
        EncoderFile.builder(MvProbe.NAME, Task.PREDICT).setting("version", MvProbeEncoder.VERSION);
    boolean normalise = NORMALISE.valueIn(settings);
    file.setting("normalise", normalise);
    fit.centring().write(file);
    architecture.write(file);
    data.view().write(file);
    data.base().write(file);
    classVectors.map(all -> all.widen(targets)).orElse(targets).write(file);
    classVectors.ifPresent(all -> all.write(file));
    StoredWeights.write(fit.predictor().parameters(), file);
    List<Example> sample = new ArrayList<>(data.examples());
    Collections.shuffle(sample, new Random(settings.seed()));
    List<float[]> embeddings =
        SupervisedLoop.outputs(
            device,
            sample.subList(0, Math.min(sample.size(), MAX_HASHED_SAMPLE)),
            batchSize,
            (tape, batch) -> fit.predictor().network().embed(tape, fit.centring().apply(batch)));
    if (normalise) {
      embeddings.forEach(Vectors::normalise);
    }
    VectorCodes.fit(embeddings, settings.seed()).write(file);
    Metadata provenance =
        data.provenance()
            .describe(settings, fit.outcome().steps(), device.label())
            .with(fit.outcome().describe(fit.scores()))
            .with(Metadata.of(Map.of("layer", data.view().layer().name(), "sweep", sweep)));
    return file.provenance(provenance).build();
  }
}
