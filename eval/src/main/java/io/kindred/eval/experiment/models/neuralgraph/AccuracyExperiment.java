package io.kindred.eval.experiment.models.neuralgraph;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.NeuralGraphType;
import io.kindred.embedders.train.Kendall;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.experiment.models.NetworkZoos;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.util.List;

/**
 * A classifier's accuracy from its weights, for one and for mixed architectures (tables 1 and 6).
 */
public final class AccuracyExperiment implements Experiment {
  @Override
  public String name() {
    return "neural-graphs-accuracy";
  }

  @Override
  public String description() {
    return "NG-GNN and NG-T against StatNN at ranking classifiers by accuracy";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    ClassifierRecipe one = ClassifierRecipe.fixed(ClassifierRecipe.Family.CNN, Activation.RELU);
    return List.of(
        compare(settings, one, "CNNs of one architecture", settings.quick() ? 6 : 600),
        compare(
            settings,
            ClassifierRecipe.MIXED,
            "MLPs and CNNs of mixed architectures",
            settings.quick() ? 8 : 600));
  }

  /** Every network is a training run of its own, so none has kin in another split. */
  private static ResultTable compare(
      Settings settings, ClassifierRecipe recipe, String what, int count) throws IOException {
    boolean quick = settings.quick();
    List<LabelledNetwork> all =
        NetworkZoos.of(settings).classifiers(quick ? recipe.withSide(4) : recipe, count);
    TrainValidationTestSplit<LabelledNetwork> zoo =
        TrainValidationTestSplit.of(all, Math.max(2, count / 6));
    int epochs = quick ? 1 : 15;
    Arms arms =
        new Arms(
            settings,
            "Accuracy of %s %s on %s, %d epochs"
                .formatted(zoo.sizes(), what, ExperimentImages.source(settings), epochs),
            "Kendall's tau");
    TrainingSettings plain = Arms.training(settings).withOption("targets", "accuracy");
    arms.add(
        "StatNN, ten times the epochs",
        () -> tau(new StatNn(), zoo, plain.withOption("epochs", 10 * epochs)));
    TrainingSettings graph =
        plain
            .withOption("epochs", epochs)
            .withOption("probes", 0)
            .withOption("width", 16)
            .withOption("pooling", "layers");
    for (GraphKind kind : GraphKind.values()) {
      NeuralGraphType type = new NeuralGraphType(kind);
      arms.add(type.name(), () -> tau(type, zoo, graph));
    }
    if (recipe.fixed()) {
      arms.add(
          "ng-gnn, output nodes only",
          () ->
              tau(new NeuralGraphType(GraphKind.GNN), zoo, graph.withOption("pooling", "outputs")));
    } else {
      arms.add(
          "ng-gnn, no activation embedding",
          () ->
              tau(new NeuralGraphType(GraphKind.GNN), zoo, graph.withOption("activations", false)));
    }
    return arms.table();
  }

  private static List<Double> tau(
      WeightSpaceEncoderType type,
      TrainValidationTestSplit<LabelledNetwork> zoo,
      TrainingSettings settings) {
    WeightSpaceEncoder encoder = type.trainOn(zoo.split(), settings);
    return List.of(
        Kendall.tau(
            zoo.test().stream()
                .mapToDouble(each -> number(encoder.predict(each.network()), "predicted.accuracy"))
                .toArray(),
            zoo.test().stream().mapToDouble(each -> number(each.labels(), "accuracy")).toArray()));
  }

  private static double number(Metadata values, String name) {
    return ((Number) requireNonNull(values.asMap().get(name))).doubleValue();
  }
}
