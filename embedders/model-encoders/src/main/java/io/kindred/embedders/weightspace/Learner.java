package io.kindred.embedders.weightspace;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.Targets;
import io.kindred.storage.Metadata;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.random.RandomGeneratorFactory;

/** A model with its head and its parameters. Thread-safe while nothing trains it. */
final class Learner<P> {
  private static final String HEAD = "head";
  static final EncoderOption<Integer> HEAD_EPOCHS =
      EncoderOption.integer(
          "head.epochs",
          40,
          new Range(1, 10_000),
          "the head's passes over the frozen embeddings, where the encoder learns without labels");

  private static final int CALIBRATION_SAMPLE = 256;

  /** A prepared network, or its embedding, with its targets. */
  record Example<I>(I item, Metadata labels) {}

  /** How training went, and the figures on the held-out networks. */
  record Result(
      SupervisedLoop.Outcome outcome, Map<String, Double> scores, List<float[]> embeddings) {}

  private final Parameters parameters;
  private final WeightSpaceModel<P> model;
  private final Optional<Targets> targets;
  private final UnaryOperator<Tensor> head;

  Learner(Parameters parameters, WeightSpaceModel<P> model, Optional<Targets> targets) {
    this.parameters = parameters;
    this.model = model;
    this.targets = targets;
    head =
        targets.isPresent()
            ? model.head(parameters.scope(HEAD), targets.get().width())
            : UnaryOperator.identity();
  }

  Parameters parameters() {
    return parameters;
  }

  WeightSpaceModel<P> model() {
    return model;
  }

  float[] embed(P prepared) {
    return SupervisedLoop.outputs(parameters.device(), List.of(prepared), 1, model::embed).get(0);
  }

  /** What the head says about an embedding; nothing if there were no labels. */
  Metadata predict(float[] embedding) {
    return targets
        .map(known -> known.predictions(outputs(List.of(embedding)).get(0)))
        .orElse(Metadata.EMPTY);
  }

  /** The loss that trains the model itself. */
  Tensor loss(Tape tape, List<Example<P>> batch) {
    if (model instanceof WeightSpaceModel.LabelFree<P> labelFree) {
      return labelFree.loss(tape, items(batch));
    }
    return targets.orElseThrow().loss(head.apply(model.embed(tape, items(batch))), labels(batch));
  }

  /** Trains, and keeps the state that does best on the held-out networks. */
  Result fit(Split<Example<P>> split, TrainingDefaults defaults, TrainingSettings settings) {
    SupervisedLoop.Plan plan = defaults.plan(split.training().size(), settings);

    SupervisedLoop<Example<P>> loop =
        new SupervisedLoop<>(
            parameters,
            (tape, batch) -> loss(tape, augment(batch, tape.random().orElseThrow())),
            plan);
    Map<String, Double> scores = new LinkedHashMap<>();
    boolean labelFree = model instanceof WeightSpaceModel.LabelFree;
    SupervisedLoop<Example<P>> judge = new SupervisedLoop<>(parameters, this::loss, plan);
    SupervisedLoop.Outcome outcome =
        loop.run(
            split.training(),
            () -> {
              if (plan.steps() > 0) {
                calibrate(split.training(), plan.batchSize());
              }
              return labelFree
                  ? judge.meanLoss(split.validation())
                  : error(embed(split.validation(), plan.batchSize()));
            });
    Split<Example<float[]>> embedded =
        new Split<>(
            embed(split.training(), plan.batchSize()), embed(split.validation(), plan.batchSize()));
    if (labelFree) {
      scores.put("loss", outcome.error());
      if (targets.isPresent() && plan.steps() > 0) {
        fitHead(embedded, settings);
      }
    }
    targets.ifPresent(
        known ->
            scores.putAll(
                known.scores(
                    outputs(items(embedded.validation())), labels(embedded.validation()))));
    return new Result(
        outcome,
        scores,
        Stream.concat(embedded.training().stream(), embedded.validation().stream())
            .map(Example::item)
            .toList());
  }

  /** Shows the model an evenly spaced sample, as the examples may be sorted by their labels. */
  void calibrate(List<Example<P>> training, int batchSize) {
    int count = Math.min(CALIBRATION_SAMPLE, training.size());
    List<P> sample =
        IntStream.range(0, count)
            .mapToObj(i -> training.get(i * training.size() / count).item)
            .toList();
    model.calibrate(Split.batches(sample, batchSize));
  }

  /** The options and the steps are the encoder's, so the head has a plan of its own. */
  private void fitHead(Split<Example<float[]>> split, TrainingSettings settings) {
    SupervisedLoop.Plan plan =
        TrainingDefaults.USUAL
            .withEpochs(HEAD_EPOCHS.valueIn(settings))
            .plan(
                split.training().size(),
                TrainingSettings.seeded(settings.seed())
                    .withProgress(settings.progress())
                    .withMonitor(settings.monitor()));
    new SupervisedLoop<Example<float[]>>(
            parameters.scope(HEAD),
            (tape, batch) -> headLoss(tape, batch, tape.random().orElseThrow()),
            plan)
        .run(split.training(), () -> error(split.validation()));
  }

  /** With mixup, each embedding is blended with the next of the shuffled batch, as is its loss. */
  private Tensor headLoss(Tape tape, List<Example<float[]>> batch, Random random) {
    Targets known = targets.orElseThrow();
    double alpha = model instanceof WeightSpaceModel.LabelFree<P> free ? free.mixup() : 0;
    if (alpha == 0) {
      return known.loss(applyHead(tape, items(batch)), labels(batch));
    }
    float share =
        (float)
            new BetaDistribution(RandomGeneratorFactory.createRandomGenerator(random), alpha, alpha)
                .sample();
    List<Example<float[]>> others = new ArrayList<>(batch);
    Collections.rotate(others, 1);
    Tensor outputs =
        head.apply(tape.rows(items(batch)).mul(share).add(tape.rows(items(others)).mul(1 - share)));
    return known
        .loss(outputs, labels(batch))
        .mul(share)
        .add(known.loss(outputs, labels(others)).mul(1 - share));
  }

  private double error(List<Example<float[]>> embedded) {
    return targets.orElseThrow().error(outputs(items(embedded)), labels(embedded));
  }

  private List<Example<P>> augment(List<Example<P>> batch, Random random) {
    return batch.stream()
        .map(each -> new Example<>(model.augment(each.item, random), each.labels))
        .toList();
  }

  private List<Example<float[]>> embed(List<Example<P>> examples, int batchSize) {
    List<float[]> rows =
        SupervisedLoop.outputs(parameters.device(), items(examples), batchSize, model::embed);
    return IntStream.range(0, rows.size())
        .mapToObj(i -> new Example<>(rows.get(i), examples.get(i).labels))
        .toList();
  }

  private List<float[]> outputs(List<float[]> embeddings) {
    return SupervisedLoop.outputs(
        parameters.device(), embeddings, TrainingDefaults.USUAL.batch(), this::applyHead);
  }

  private Tensor applyHead(Tape tape, List<float[]> embeddings) {
    return head.apply(tape.rows(embeddings));
  }

  private static <I> List<I> items(List<Example<I>> examples) {
    return examples.stream().map(Example::item).toList();
  }

  private static <I> List<Metadata> labels(List<Example<I>> examples) {
    return examples.stream().map(Example::labels).toList();
  }
}
