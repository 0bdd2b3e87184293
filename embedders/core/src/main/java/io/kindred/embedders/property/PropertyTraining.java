package io.kindred.embedders.property;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.FeatureScale;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.Ions;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TrainingOptions;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One run of training a graph network on labels of graphs or of nodes. The constructor trains, and
 * keeps the state that does best on the validation examples.
 *
 * <pre>{@code
 * Predictor gin = new PropertyTraining(new Gin(), new Split<>(training, validation), settings).predictor();
 * double[] solubility = gin.predict(test, "solubility");
 * }</pre>
 */
public final class PropertyTraining {
  /** How the error of a number is counted. */
  public enum Regression {
    SQUARED,
    ABSOLUTE
  }

  public static final EncoderOption<Regression> REGRESSION =
      EncoderOption.choice("regression", Regression.SQUARED, "the loss of a number")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  private static final EncoderOption<Double> VALIDATION =
      EncoderOption.share("validation", 0.1, "the share of the labels that is held out");

  private static final List<EncoderOption<?>> OWN_OPTIONS =
      List.of(VALIDATION, Pretrained.START_FROM, REGRESSION);

  /** The options of this way to train. */
  public static final List<EncoderOption<?>> OPTIONS =
      Stream.of(Targets.SETTINGS, OWN_OPTIONS, TrainingOptions.ALL).flatMap(List::stream).toList();

  private static final int MOST_FOR_CODES = 4000;

  private final GraphArchitecture architecture;
  private final List<Example> examples = new ArrayList<>();
  private final TrainingSettings settings;
  private final Predictor predictor;
  private final boolean absolute;
  private final List<Predictor.Item> training;
  private final List<Predictor.Item> validation;
  private final SupervisedLoop.Outcome outcome;

  /**
   * Trains.
   *
   * @throws KindredException if an option is wrong, or the network takes no example
   */
  public PropertyTraining(
      GraphArchitecture architecture, Split<Example> split, TrainingSettings settings) {
    if (split.training().isEmpty() || split.validation().isEmpty()) {
      throw new KindredException("training needs examples to learn from and others to judge by");
    }
    Optional<Pretrained> start = Pretrained.of(architecture, settings);
    TrainingSettings complete = start.map(each -> each.complete(settings)).orElse(settings);
    Options options = Options.of(architecture, Purpose.PREDICTION, OPTIONS, complete);
    this.architecture = architecture;
    this.settings = settings;
    examples.addAll(split.training());
    examples.addAll(split.validation());
    this.absolute = options.get(REGRESSION) == Regression.ABSOLUTE;
    this.predictor = untrained(options, start.map(Pretrained::features));
    start.ifPresent(each -> each.copyInto(predictor.model().parameters()));
    this.training = prepare(split.training(), "train on");
    this.validation = prepare(split.validation(), "validate on");
    this.outcome = descend(options);
  }

  /** Holds out a seeded share of the examples that have a value to learn. */
  public static Split<Example> split(
      GraphArchitecture architecture, List<Example> all, TrainingSettings settings) {
    double share = Options.of(architecture, Purpose.PREDICTION, OPTIONS, settings).get(VALIDATION);
    List<String> targets = Targets.infer(labels(all), settings).names();
    return new HoldOut(targets, share, settings.seed()).split(all);
  }

  private static List<Metadata> labels(List<Example> examples) {
    return examples.stream().flatMap(each -> each.labels().stream()).toList();
  }

  private List<Predictor.Item> prepare(List<Example> part, String use) {
    List<Predictor.Item> items = new ArrayList<>();
    for (int i = 0; i < part.size(); i++) {
      try {
        items.add(predictor.prepare(part.get(i)));
      } catch (KindredException refusal) {
        settings.monitor().refused(part.get(i).graph(), String.valueOf(refusal.getMessage()));
      }
      settings.progress().update("preparing graphs", i + 1, part.size());
    }
    if (items.isEmpty()) {
      throw new KindredException(architecture.name() + " takes none of the graphs to " + use);
    }
    return items;
  }

  private Predictor untrained(Options options, Optional<GraphFeatures> inherited) {
    Example first = examples.get(0);
    // Whoever gives attributes describes the atoms in those.
    List<Graph> graphs =
        examples.stream()
            .map(each -> each.attributeWidth() > 0 ? each.graph() : Ions.labelled(each.graph()))
            .toList();
    GraphFeatures features =
        inherited.orElseGet(
            () ->
                GraphFeatures.of(graphs, options.get(NetworkOptions.STRUCTURE))
                    .withAttributes(first.attributeWidth()));
    Device device = Device.select(settings.backend(), Device.Workload.SMALL_GRAPHS);
    Parameters parameters = Parameters.seeded(device, settings.seed());

    return new Predictor(
        new GraphModel(
            architecture,
            architecture.fit(options, graphs),
            features,
            FeatureScale.fit(graphs, features.attributeWidth()),
            parameters),
        Targets.infer(labels(examples), settings),
        first.isOfNodes());
  }

  private SupervisedLoop.Outcome descend(Options options) {
    int batch = options.get(TrainingOptions.BATCH);
    int epoch = SupervisedLoop.Plan.stepsPerEpoch(training.size(), batch);
    int steps = settings.steps().orElse(epoch * options.get(TrainingOptions.EPOCHS));
    SupervisedLoop.Plan plan =
        new SupervisedLoop.Plan(
            steps,
            batch,
            TrainingOptions.optimizer(options, steps, settings.monitor()),
            settings.seed(),
            settings.progress(),
            TrainingOptions.control(options, settings.monitor()));
    return new SupervisedLoop<>(predictor.model().parameters(), new Objective(), plan)
        .run(training, this::validate);
  }

  private double validate() {
    double error =
        predictor.targets().error(predictor.outputsOf(validation), Predictor.labels(validation));
    predictor.model().validated(error, training.stream().map(Predictor.Item::graph).toList());
    return error;
  }

  private final class Objective implements SupervisedLoop.BatchLoss<Predictor.Item> {
    @Override
    public Tensor of(Tape tape, List<Predictor.Item> batch) {
      Targets targets = predictor.targets();
      List<Metadata> labels = Predictor.labels(batch);
      return predictor
          .model()
          .network()
          .propertyLoss(
              () -> predictor.forward(tape, batch),
              outputs ->
                  absolute ? targets.absoluteLoss(outputs, labels) : targets.loss(outputs, labels),
              outputs -> targets.residuals(outputs, labels));
    }

    @Override
    public void afterStep(Tape tape) {
      predictor.model().network().constrain(tape);
    }
  }

  public Predictor predictor() {
    return predictor;
  }

  public SupervisedLoop.Outcome outcome() {
    return outcome;
  }

  /** Fits hash functions to the trained network. */
  public EncoderFile encoderFile() {
    // They are fitted on the back end that will embed the collection.
    Predictor trained =
        new Predictor(
            predictor.model().on(Device.SIMD), predictor.targets(), predictor.isOfNodes());
    List<float[]> summaries = new ArrayList<>();
    for (Predictor.Item item : training.subList(0, Math.min(MOST_FOR_CODES, training.size()))) {
      try (Tape tape = Tape.inference(Device.SIMD)) {
        summaries.add(trained.summaries(tape, List.of(item.graph())).toFloats());
      }
    }
    EncoderFile.Builder file = EncoderFile.builder(architecture.name(), Task.PREDICT);
    PropertyEncoder.write(file, trained, VectorCodes.fit(summaries, settings.seed()));
    Provenance provenance = new Provenance();
    examples.forEach(each -> provenance.add(each.graph() + " " + each.labels(), each.attributes()));
    Map<String, Double> scores =
        trained.targets().scores(trained.outputsOf(validation), Predictor.labels(validation));
    String backend = predictor.model().parameters().device().label();
    return file.provenance(
            provenance.describe(settings, outcome.steps(), backend).with(outcome.describe(scores)))
        .build();
  }
}
