package io.kindred.eval.experiment.models.gradmetanet;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gradmetanet.FisherEstimator;
import io.kindred.embedders.gradmetanet.GradMetaNet;
import io.kindred.embedders.gradmetanet.GradientModel;
import io.kindred.embedders.gradmetanet.GradientSet;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.neuralgraph.GraphFunctional;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.GraphSpace;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.neuralgraph.Arms;
import io.kindred.eval.experiment.models.neuralgraph.RivalMaps;
import io.kindred.eval.experiment.models.neuralgraph.TrainValidationTestSplit;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** The Fisher diagonal of random sine networks, from a few gradients (section 7.1). */
public final class FisherExperiment implements Experiment {
  private static final String CORRECTED = "direct estimate, corrected by GradMetaNet";

  /** The sizes of a run. */
  record Sizes(int networks, int width, int gradients, int targetPoints, int epochs) {}

  @Override
  public String name() {
    return "gradmetanet";
  }

  @Override
  public String description() {
    return "GradMetaNet against its baselines at estimating the Fisher diagonal from few gradients";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Sizes sizes = settings.quick() ? new Sizes(12, 3, 4, 16, 2) : new Sizes(900, 16, 32, 1024, 30);
    return List.of(compare(settings, sizes, name -> true));
  }

  /** The direct estimate, and the learned models whose names are chosen. */
  static ResultTable compare(Settings settings, Sizes sizes, Predicate<String> chosen)
      throws IOException {
    Random random = new Random(settings.seed());
    List<FisherEstimator.Example> all =
        Stream.generate(() -> example(sizes, random)).limit(sizes.networks).toList();
    TrainValidationTestSplit<FisherEstimator.Example> data =
        TrainValidationTestSplit.of(all, sizes.networks / 6);
    List<GradientSet> training =
        data.split().training().stream().map(FisherEstimator.Example::gradients).toList();
    Arms arms =
        new Arms(
            settings,
            "Fisher diagonal of %s sine networks from %d gradients, %d epochs"
                .formatted(data.sizes(), sizes.gradients, sizes.epochs),
            "MSE over the targets' variance");
    arms.add("direct estimate", () -> error(data, GradientSet::meanSquare));
    SupervisedLoop.Plan plan =
        new TrainingDefaults(sizes.epochs, 8, 5e-3, 0)
            .plan(training.size(), Arms.training(settings));
    Map<String, Function<Parameters, GradientModel>> models =
        models(network(sizes, random), training, settings);
    models.keySet().removeIf(chosen.negate());
    for (Map.Entry<String, Function<Parameters, GradientModel>> model : models.entrySet()) {
      arms.add(
          model.getKey(),
          () -> {
            Parameters parameters = Parameters.seeded(Device.SIMD, settings.seed());
            return error(
                data,
                FisherEstimator.train(
                        parameters, model.getValue().apply(parameters), data.split(), plan)
                    ::estimate);
          });
    }
    if (chosen.test(CORRECTED)) {
      arms.add(
          CORRECTED,
          () -> {
            Parameters parameters = Parameters.seeded(Device.SIMD, settings.seed());
            GradientModel model =
                GradientModel.gradMetaNet(parameters, GradMetaNet.Size.plain(32), training, 1);
            return error(
                data,
                FisherEstimator.trainCorrection(parameters, model, data.split(), plan)::estimate);
          });
    }
    return arms.table();
  }

  private static Map<String, Function<Parameters, GradientModel>> models(
      NeuralNetwork like, List<GradientSet> training, Settings settings) {
    Map<String, Function<Parameters, GradientModel>> models = new LinkedHashMap<>();
    models.put(
        "GradMetaNet",
        own -> GradientModel.gradMetaNet(own, GradMetaNet.Size.plain(32), training, 1));
    models.put(
        "GradMetaNet++",
        own -> GradientModel.gradMetaNet(own, GradMetaNet.Size.withAttention(16), training, 1));
    models.put("batch-asymmetric", own -> new FisherRivals(own, training).batchAsymmetric());
    models.put("neuron-asymmetric", own -> new FisherRivals(own, training).neuronAsymmetric());
    models.put("flat MLP", own -> new FisherRivals(own, training).flatMlp());
    TrainingSettings graph =
        Arms.training(settings)
            .withOption("probes", 0)
            .withOption("width", 16)
            .withOption("layers", 2);
    ParameterMap.Factory gnn =
        GraphFunctional.factory(GraphSpace.fit(GraphKind.GNN, List.of(like), graph));
    for (boolean averaged : List.of(true, false)) {
      String input = averaged ? ", averaged gradient" : ", concatenated gradients";
      models.put(
          "DWS layers" + input,
          own ->
              new FisherRivals(own, training).onWeights(RivalMaps.nfn(like, 16), like, averaged));
      models.put(
          "ng-gnn" + input, own -> new FisherRivals(own, training).onWeights(gnn, like, averaged));
    }
    return models;
  }

  private static NeuralNetwork network(Sizes sizes, Random random) {
    NeuralNetwork shape =
        NetworkBuilder.mlp(random, Activation.sine(1), 1, sizes.width, sizes.width, 1);
    return shape.withWeights(
        shape.weights().stream().map(array -> array.map(unused -> random.nextGaussian())).toList());
  }

  private static FisherEstimator.Example example(Sizes sizes, Random random) {
    NeuralNetwork network = network(sizes, random);
    double positive = random.nextDouble();
    return new FisherEstimator.Example(
        GradientSet.ofOutput(network, points(sizes.gradients, positive, random)),
        GradientSet.ofOutput(network, points(sizes.targetPoints, positive, random)).meanSquare());
  }

  private static float[] points(int count, double positive, Random random) {
    float[] points = new float[count];
    for (int i = 0; i < count; i++) {
      points[i] = random.nextFloat() - (random.nextDouble() < positive ? 0 : 1);
    }
    return points;
  }

  private static List<Double> error(
      TrainValidationTestSplit<FisherEstimator.Example> data,
      Function<GradientSet, float[]> estimator) {
    SummaryStatistics targets = new SummaryStatistics();
    double squares = 0;
    for (FisherEstimator.Example example : data.test()) {
      float[] estimate = estimator.apply(example.gradients());
      for (int i = 0; i < estimate.length; i++) {
        targets.addValue(example.diagonal()[i]);
        squares += Math.pow(estimate[i] - example.diagonal()[i], 2);
      }
    }
    return List.of(squares / targets.getSecondMoment());
  }
}
