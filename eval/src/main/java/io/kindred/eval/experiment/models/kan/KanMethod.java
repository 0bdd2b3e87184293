package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.wskan.GraphLayout;
import io.kindred.embedders.wskan.KanExample;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.WeightSpaceNetwork;
import io.kindred.embedders.wskan.WsKanArchitecture;
import io.kindred.embedders.wskan.WsKanNetwork;
import io.kindred.embedders.wskan.WsKanPredictor;
import io.kindred.eval.experiment.Experiment;
import io.kindred.storage.Progress;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * WS-KAN, one of its ablations, or a baseline.
 *
 * @param anyWidth whether it takes KANs of another hidden width than it was trained on
 * @param rates the learning rates among which validation chooses
 */
record KanMethod(
    String name,
    boolean anyWidth,
    List<Double> rates,
    Function<Parameters, WeightSpaceNetwork> network) {
  private static final int BATCH = 8;
  private static final int ALIGNED_SAMPLE = 100;
  private static final List<Double> ONE_RATE = List.of(3e-3);

  /** The baselines that are cheap to train also try the paper's lower rates. */
  private static final List<Double> SEARCHED = List.of(3e-3, 1e-3, 1e-4);

  /** All but the transformer, whose cost is quadratic in the edges. */
  static List<KanMethod> all(TrainedZoo zoo, WsKanArchitecture size, long seed) {
    GraphLayout layout = zoo.layout();
    Random random = new Random(seed);
    NeuronAlignment alignment =
        NeuronAlignment.toMeanOf(
            zoo.split().training().stream().limit(ALIGNED_SAMPLE).map(KanExample::graph).toList());
    IdentityHashMap<KanGraph, int[][]> aligned = new IdentityHashMap<>();
    Function<Parameters, WeightSpaceNetwork> flat = p -> new FlatKanMlp(p, zoo.example());
    return List.of(
        new KanMethod("WS-KAN", true, ONE_RATE, p -> new WsKanNetwork(p, layout, size)),
        new KanMethod(
            "WS-KAN, no positions",
            true,
            ONE_RATE,
            p -> new WsKanNetwork(p, layout, size.withoutPositions())),
        new KanMethod(
            "WS-KAN, forward only",
            true,
            ONE_RATE,
            p -> new WsKanNetwork(p, layout, size.forwardOnly())),
        new KanMethod(
            "DeepSets", true, SEARCHED, p -> new DeepSets(p, layout.channels(), size.hidden())),
        new KanMethod("DMC", false, SEARCHED, p -> new FlatConvolution(p, zoo.example())),
        new KanMethod(
            "MLP, aligned",
            false,
            SEARCHED,
            p -> new Reordered(flat.apply(p), g -> aligned.computeIfAbsent(g, alignment::orders))),
        new KanMethod(
            "MLP, augmented",
            false,
            SEARCHED,
            p -> new Reordered(flat.apply(p), g -> g.randomOrders(random))),
        new KanMethod("MLP", false, SEARCHED, flat));
  }

  static KanMethod transformer(TrainedZoo zoo, WsKanArchitecture size) {
    return new KanMethod(
        "transformer", true, ONE_RATE, p -> new EdgeTransformer(p, zoo.layout().channels(), size));
  }

  /** The trained predictor with the least validation loss. */
  WsKanPredictor train(
      TrainedZoo zoo, WsKanPredictor.Heads heads, int epochs, Experiment.Settings settings) {
    int steps = epochs * SupervisedLoop.Plan.stepsPerEpoch(zoo.split().training().size(), BATCH);
    Progress progress =
        (stage, done, total) -> settings.progress().update("training " + name, done, total);
    TreeMap<Double, WsKanPredictor> byError = new TreeMap<>();
    for (double rate : settings.quick() ? ONE_RATE : rates) {
      Parameters parameters = Parameters.seeded(Device.SIMD, settings.seed());
      WsKanPredictor predictor = new WsKanPredictor(parameters, network.apply(parameters), heads);
      SupervisedLoop.Plan plan =
          new SupervisedLoop.Plan(
              steps, BATCH, WsKanPredictor.optimizer(rate, steps), settings.seed(), progress);
      byError.put(predictor.fit(zoo.split(), plan).error(), predictor);
    }
    return byError.firstEntry().getValue();
  }

  /** Adds a row of the label head's mean score, on both test sets. */
  void score(WsKanPredictor predictor, TrainedZoo zoo, Means table) {
    predictor
        .scores(zoo.test().samples())
        .values()
        .forEach(score -> table.add(name, "width 8", score));
    if (anyWidth) {
      predictor
          .scores(zoo.wider().samples())
          .values()
          .forEach(score -> table.add(name, "width " + TrainedZoo.WIDER, score));
    }
  }
}
