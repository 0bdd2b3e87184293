package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Window;
import io.kindred.embedders.neuralgraph.GraphFunctional;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.GraphSpace;
import io.kindred.embedders.neuralgraph.UnrolledOptimizer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.optimizer.Optimizer;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.tensor.Device;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/** Optimisers that learn on a small CNN, and then also train a wider one (table 2). */
public final class OptimizerExperiment implements Experiment {
  private static final int SIDE = 7;

  @Override
  public String name() {
    return "neural-graphs-optimizer";
  }

  @Override
  public String description() {
    return "learned optimisers with NG-GNN and NG-T against an MLP, an LSTM, NFN and Adam";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    boolean quick = settings.quick();
    ExperimentImages images = ExperimentImages.load(settings, SIDE);
    ImageProblem taught = ImageProblem.of(images.images(), random -> cnn(6, random));
    ImageProblem wider =
        new ImageProblem(taught.training(), taught.test(), random -> cnn(12, random));
    UnrolledOptimizer.Plan plan =
        new UnrolledOptimizer.Plan(quick ? 1 : 80, quick ? 2 : 100, 1e-2, settings.seed());
    Function<ImageProblem, OptimizerTrial> trial =
        problem -> new OptimizerTrial(problem, plan.unroll(), quick ? 1 : 5, settings.seed());
    Function<Optimizer, List<Double>> accuracies =
        optimizer ->
            Stream.of(taught, wider)
                .map(each -> trial.apply(each).mean(optimizer, each::testAccuracy))
                .toList();

    NeuralNetwork like = taught.start(new Random(settings.seed()));
    Map<String, ParameterMap.Factory> models = new LinkedHashMap<>();
    models.put("MLP", RivalMaps.FEED_FORWARD);
    models.put("LSTM", RivalMaps.LSTM);
    models.put("NFN", RivalMaps.nfn(like, 8));
    TrainingSettings graph =
        Arms.training(settings)
            .withOption("probes", 0)
            .withOption("width", 16)
            .withOption("layers", 2);
    for (GraphKind kind : GraphKind.values()) {
      models.put(kind.label(), GraphFunctional.factory(GraphSpace.fit(kind, List.of(like), graph)));
    }

    Arms arms =
        new Arms(
            settings,
            "Test accuracy on %s after %d steps; optimisers learn from %d runs"
                .formatted(images.name(), plan.unroll(), plan.runs()),
            "the CNN learned on",
            "twice as wide");
    arms.add("Adam", () -> accuracies.apply(trial.apply(taught).tunedAdam()));
    for (Map.Entry<String, ParameterMap.Factory> model : models.entrySet()) {
      arms.add(
          model.getKey(),
          () -> {
            UnrolledOptimizer optimizer =
                new UnrolledOptimizer(
                    Parameters.seeded(Device.SIMD, settings.seed()), model.getValue());
            optimizer.learn(taught, plan);
            return accuracies.apply(optimizer);
          });
    }
    return List.of(arms.table());
  }

  private static NeuralNetwork cnn(int channels, Random random) {
    Window window = Window.square(3).withStride(2);
    return new NetworkBuilder(Shape.of(1, SIDE, SIDE), random)
        .convolution(channels, window, Activation.RELU)
        .convolution(channels, window, Activation.RELU)
        .add(new Flatten())
        .dense(10, Activation.IDENTITY)
        .build();
  }
}
