package io.kindred.eval.experiment.models.gradmetanet;

import io.kindred.embedders.gradmetanet.GradMetaNet;
import io.kindred.embedders.gradmetanet.MomentumOptimizer;
import io.kindred.embedders.gradmetanet.PersistentEvolution;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.tensor.Device;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.experiment.models.neuralgraph.Arms;
import io.kindred.eval.experiment.models.neuralgraph.ImageProblem;
import io.kindred.eval.experiment.models.neuralgraph.OptimizerTrial;
import io.kindred.eval.experiment.models.neuralgraph.RivalMaps;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** Optimisers taught by evolution, with and without GradMetaNet's features (section 7.2). */
public final class EvolvedOptimizerExperiment implements Experiment {
  private static final int SIDE = 4;

  /** The paper's 0.001 would need its 50,000 updates before the learned term had any effect. */
  private static final double BETA = 0.1;

  @Override
  public String name() {
    return "gradmetanet-optimizer";
  }

  @Override
  public String description() {
    return "learned optimisers with GradMetaNet against DeepSets, UNF, learned momentum and Adam";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    boolean quick = settings.quick();
    CurvedRegression regression = new CurvedRegression();
    ExperimentImages images = ExperimentImages.load(settings, SIDE);
    ImageProblem classifier =
        ImageProblem.of(
            images.images(),
            random -> NetworkBuilder.mlp(random, Activation.RELU, SIDE * SIDE, 8, 10));
    PersistentEvolution brief = new PersistentEvolution(1, 1, 1, 0.01);
    return List.of(
        compare(
            settings,
            new Task(
                "log10 of the loss",
                "the regression",
                regression,
                network -> Math.log10(regression.expectedLoss(network))),
            quick ? brief : new PersistentEvolution(1000, 10, 10, 0.003)),
        compare(
            settings,
            new Task(
                "test loss", "a 16-8-10 MLP on " + images.name(), classifier, classifier::testLoss),
            quick ? brief : new PersistentEvolution(600, 10, 5, 0.003)));
  }

  private record Task(
      String figure,
      String name,
      TrainingProblem problem,
      ToDoubleFunction<NeuralNetwork> measure) {}

  private static ResultTable compare(Settings settings, Task task, PersistentEvolution evolution)
      throws IOException {
    OptimizerTrial trial =
        new OptimizerTrial(
            task.problem, evolution.horizon(), settings.quick() ? 1 : 50, settings.seed());
    NeuralNetwork like = task.problem.start(new Random(settings.seed()));
    Arms arms =
        new Arms(
            settings,
            "After %d steps on %s; optimisers learn for %d updates"
                .formatted(evolution.horizon(), task.name, evolution.updates()),
            task.figure);
    arms.add("Adam", () -> List.of(trial.mean(trial.tunedAdam(), task.measure)));
    double alpha =
        trial.bestRate(
            rate ->
                new MomentumOptimizer(
                    Parameters.seeded(Device.SIMD, settings.seed()), plain(rate), like));
    for (Map.Entry<String, MomentumOptimizer.Design> design : designs(like, alpha).entrySet()) {
      arms.add(
          design.getKey(),
          () -> {
            MomentumOptimizer optimizer =
                new MomentumOptimizer(
                    Parameters.seeded(Device.SIMD, settings.seed()), design.getValue(), like);
            evolution.teach(optimizer, task.problem, settings.seed());
            return List.of(trial.mean(optimizer, task.measure));
          });
    }
    return arms.table();
  }

  private static MomentumOptimizer.Design plain(double alpha) {
    return new MomentumOptimizer.Design(Optional.empty(), Optional.empty(), alpha, BETA);
  }

  private static Map<String, MomentumOptimizer.Design> designs(NeuralNetwork like, double alpha) {
    Map<String, ParameterMap.Factory> corrections = new LinkedHashMap<>();
    corrections.put("DeepSets", MomentumOptimizer.DEEP_SETS);
    // A UNF layer is built around hidden neurons.
    if (like.layers().size() > 1) {
      corrections.put("UNF", RivalMaps.unf(like));
    }
    Map<String, MomentumOptimizer.Design> designs = new LinkedHashMap<>();
    designs.put("learned momentum", plain(alpha));
    Optional<GradMetaNet.Size> gradients = Optional.of(new GradMetaNet.Size(16, 1, 0, 0, false));
    corrections.forEach(
        (name, correction) -> {
          designs.put(
              name,
              new MomentumOptimizer.Design(Optional.of(correction), Optional.empty(), alpha, BETA));
          designs.put(
              name + " + GradMetaNet",
              new MomentumOptimizer.Design(Optional.of(correction), gradients, alpha, BETA));
        });
    return designs;
  }
}
