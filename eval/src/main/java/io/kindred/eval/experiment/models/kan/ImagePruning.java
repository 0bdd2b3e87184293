package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanTrainer;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.shapkan.Criterion;
import io.kindred.embedders.shapkan.EdgePruning;
import io.kindred.embedders.shapkan.NeuronPruning;
import io.kindred.embedders.shapkan.NeuronScorer;
import io.kindred.embedders.shapkan.Sampling;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.zoo.KanModels;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Prunes a KAN [49, 16, 12, 10] that classifies images, where Shapley values must be sampled.
 * DropKAN and an MLP of the same size keep the share of their edges that the neuron methods leave.
 */
final class ImagePruning {
  private static final String DROP_KAN = "DropKAN";
  private static final String MLP = "MLP, smallest weights";

  private final Experiment.Settings settings;
  private final Examples training;
  private final Examples test;
  private final Random random;
  private final KanTrainer trainer;
  private final KanTrainer retrainer;
  private final Means pruned;
  private final Means retrained;

  ImagePruning(Experiment.Settings settings, ExperimentImages images) {
    this.settings = settings;
    training = KanModels.examples(images.images().training(), settings.quick() ? 500 : 20_000);
    test = KanModels.examples(images.images().heldOut(), settings.quick() ? 100 : 2000);
    random = new Random(settings.seed());
    trainer = KanTrainer.annealing(settings.quick() ? 30 : 1000, 0.01, Device.SIMD);
    retrainer = KanTrainer.annealing(settings.quick() ? 2 : 200, 0.01, Device.SIMD);
    String title = "Test accuracy on " + images.name() + " by share of hidden neurons pruned, ";
    pruned = new Means(title + "before retraining", "method");
    retrained = new Means(title + "after retraining", "method");
  }

  List<ResultTable> run() {
    int seeds = settings.quick() ? 1 : 3;
    List<Double> shares = settings.quick() ? List.of(0.5) : List.of(0.25, 0.5, 0.75);
    for (int seed = 0; seed < seeds; seed++) {
      Kan start =
          Kan.random(List.of(49, 16, 12, 10), SplineBasis.uniform(3, 3, Range.UNIT), random);
      Kan kan = trainer.fit(start, training, random, Progress.NONE);
      // 8,662 parameters, beside the KAN's 8,768.
      Parameters weights = Parameters.seeded(Device.SIMD, random.nextLong());
      PrunableMlp mlp = new PrunableMlp(weights, 49, 96, 36, 10);
      mlp.fit(trainer, training, random);
      List<ArrayTensor> dense = weights.export();
      double denseAccuracy = mlp.accuracy(test);
      double accuracy = test.accuracy(kan.apply(test.inputs()));
      Examples scoring = training.sample(settings.quick() ? 8 : 200, random);
      Map<String, NeuronScorer> scorers =
          ShapKanExperiment.scorers(
              new Sampling(true, settings.quick() ? 2 : 64, 1e-3, random.nextLong()));
      Stream.concat(scorers.keySet().stream(), Stream.of(DROP_KAN))
          .forEach(row -> pruned.add(row, "0%", accuracy));
      pruned.add(MLP, "0%", denseAccuracy);
      for (double share : shares) {
        String column = Math.round(100 * share) + "%";
        Criterion criterion = Criterion.of(Criterion.Kind.NUMBER, 16 * share, 12 * share);
        double edgesLeft = 1;
        for (Map.Entry<String, NeuronScorer> scorer : scorers.entrySet()) {
          Kan small = NeuronPruning.run(kan, scoring, scorer.getValue(), criterion).kan();
          measure(scorer.getKey(), column, small);
          edgesLeft = (double) small.liveEdges() / kan.liveEdges();
        }
        measure(DROP_KAN, column, EdgePruning.dropKan(kan, 1 - edgesLeft, random));
        weights.restore(dense);
        mlp.keep(edgesLeft);
        pruned.add(MLP, column, mlp.accuracy(test));
        mlp.fit(retrainer, training, random);
        retrained.add(MLP, column, mlp.accuracy(test));
      }
      settings.progress().update("pruning KANs of images", seed + 1L, seeds);
    }
    return List.of(pruned.table(), retrained.table());
  }

  private void measure(String row, String column, Kan small) {
    pruned.add(row, column, test.accuracy(small.apply(test.inputs())));
    Kan again = retrainer.fit(small, training, random, Progress.NONE);
    retrained.add(row, column, test.accuracy(again.apply(test.inputs())));
  }
}
