package io.kindred.embedders.tokens;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.Targets;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Goes on from {@link TokenTraining} with labels, training the token vectors and a head together.
 */
final class PredictionTuning {
  private static final double HELD_OUT_SHARE = 0.1;
  private static final int BATCH = 64;
  private static final int EPOCHS = 30;
  private static final int MOST_USUAL_STEPS = 3000;
  private static final double RATE_SHARE = 0.5;
  private static final double LEARNED_SHARE = 0.3;
  private static final int MOST_FOR_PRETRAINING = 10_000;

  /** The length to which a usual sum of token vectors is brought. */
  private static final double INPUT_LENGTH = 4;

  private record Item(TokenizedGraph graph, Metadata labels) {}

  private final TokenTraining training;
  private final Targets targets;
  private final List<Item> items;

  PredictionTuning(List<Example> examples, TrainingSettings settings) {
    List<Graph> graphs = new ArrayList<>(examples.stream().map(Example::graph).toList());
    Collections.shuffle(graphs, new Random(settings.seed()));
    training =
        new TokenTraining(
            graphs.subList(0, Math.min(MOST_FOR_PRETRAINING, graphs.size())), settings);
    targets = Targets.infer(examples.stream().map(each -> each.labels().get(0)).toList(), settings);
    items =
        examples.stream()
            .filter(
                each ->
                    !Collections.disjoint(targets.names(), each.labels().get(0).asMap().keySet()))
            .map(
                each ->
                    new Item(
                        TokenizedGraph.whole(Workspace.pack(each.graph()), training.vocabulary),
                        each.labels().get(0)))
            .toList();
    if (items.size() < 2) {
      throw new KindredException("training needs examples to learn from and others to judge by");
    }
  }

  EncoderFile run() {
    TrainingSettings settings = training.settings;
    Split<Item> split = Split.of(items, HELD_OUT_SHARE, settings.seed());
    int epoch = SupervisedLoop.Plan.stepsPerEpoch(split.training().size(), BATCH);
    int steps = settings.steps().orElse(Math.min(MOST_USUAL_STEPS, EPOCHS * epoch));
    training.learnFromGraphs(steps == 0 ? OptionalInt.of(0) : OptionalInt.empty());
    Parameters parameters = training.network.parameters();
    PredictionHead head =
        new PredictionHead(parameters, targets, training.option(TokenOptions.WIDTH), scale());
    List<Metadata> heldOut = labels(split.validation());
    Supplier<List<float[]>> outputs =
        () ->
            SupervisedLoop.outputs(
                parameters.device(),
                split.validation(),
                BATCH,
                (tape, batch) -> head.apply(sums(tape, batch)));
    SupervisedLoop.Outcome outcome =
        new SupervisedLoop<Item>(
                parameters,
                (tape, batch) -> targets.loss(head.apply(sums(tape, batch)), labels(batch)),
                training.plan(steps, BATCH, RATE_SHARE))
            .run(split.training(), () -> targets.error(outputs.get(), heldOut));
    training.record(outcome, targets.scores(outputs.get(), heldOut));
    EncoderFile.Builder file =
        training.file(Task.PREDICT, TokenOptions.LEARNED_SHARE.valueIn(settings, LEARNED_SHARE));
    head.write(file);
    return file.build();
  }

  private Tensor sums(Tape tape, List<Item> batch) {
    return training.network.sum(tape, batch.stream().map(Item::graph).toList());
  }

  private float scale() {
    try (Tape tape = Tape.inference(training.network.parameters().device())) {
      Tensor sums = sums(tape, items.subList(0, Math.min(BATCH, items.size())));
      return (float) (INPUT_LENGTH / Math.max(1, sums.square().sum(1).sqrt().mean().item()));
    }
  }

  private static List<Metadata> labels(List<Item> batch) {
    return batch.stream().map(Item::labels).toList();
  }
}
