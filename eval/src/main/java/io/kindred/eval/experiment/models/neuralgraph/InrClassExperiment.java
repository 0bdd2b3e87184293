package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.NeuralGraphType;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.embedders.zoo.InrRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.experiment.models.NetworkZoos;
import io.kindred.eval.experiment.models.baseline.DwsNet;
import io.kindred.eval.experiment.models.baseline.FlatMlp;
import io.kindred.eval.experiment.models.baseline.Nfn;
import io.kindred.eval.experiment.models.baseline.SetNetwork;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** The class of the image that a sine network draws, from its weights (tables 3, 4 and 7). */
public final class InrClassExperiment implements Experiment {
  @Override
  public String name() {
    return "neural-graphs";
  }

  @Override
  public String description() {
    return "NG-GNN and NG-T against other weight-space models at classifying INRs";
  }

  /** The INRs of the experiments: the first of one zoo. */
  public static List<LabelledNetwork> inrs(Settings settings, int count) throws IOException {
    InrRecipe recipe =
        settings.quick()
            ? InrRecipe.DEFAULT.withSide(4).withWidth(4).withSteps(5)
            : InrRecipe.DEFAULT;
    return NetworkZoos.of(settings).inrs(recipe, count);
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    boolean quick = settings.quick();
    TrainValidationTestSplit<LabelledNetwork> zoo =
        TrainValidationTestSplit.of(inrs(settings, quick ? 12 : 2000), quick ? 2 : 250);

    int epochs = quick ? 1 : 5;
    // An epoch of a baseline costs a fraction of a graph model's.
    int rivalEpochs = 2 * epochs;
    Arms arms =
        new Arms(
            settings,
            "Class of %s INRs of %s; epochs: %d, for the baselines %d"
                .formatted(zoo.sizes(), ExperimentImages.source(settings), epochs, rivalEpochs),
            "accuracy");
    TrainingSettings plain =
        Arms.training(settings).withOption("targets", "class").withOption("epochs", epochs);
    TrainingSettings rival =
        plain.withOption("epochs", rivalEpochs).withOption("rate", 3e-3).withOption("batch", 8);
    for (WeightSpaceEncoderType type :
        List.of(new FlatMlp(), new SetNetwork(), new StatNn(), new DwsNet(List.of(16, 16)))) {
      arms.add(type.name(), () -> accuracy(type, zoo, rival));
    }
    Nfn nfn = new Nfn(LinearNfn.Shape.of(Symmetry.HNP, List.of(16, 16)));
    arms.add(nfn.name(), () -> accuracy(nfn, zoo, rival));
    for (GraphKind kind : GraphKind.values()) {
      NeuralGraphType type = new NeuralGraphType(kind);
      for (int probes : kind == GraphKind.GNN ? List.of(0, 4, 16, 64) : List.of(0, 16)) {
        arms.add(
            type.name() + ", " + probes + " probes",
            () -> accuracy(type, zoo, plain.withOption("probes", probes)));
      }
    }
    TrainingSettings unplaced = plain.withOption("probes", 16).withOption("positions", false);
    arms.add(
        "ng-gnn, 16 probes, no positions",
        () -> accuracy(new NeuralGraphType(GraphKind.GNN), zoo, unplaced));
    TrainingSettings lifted = plain.withOption("probes", 16).withOption("frequencies", 16);
    arms.add(
        "ng-gnn, 16 probes, Fourier features",
        () -> accuracy(new NeuralGraphType(GraphKind.GNN), zoo, lifted));

    return List.of(arms.table());
  }

  private static List<Double> accuracy(
      WeightSpaceEncoderType type,
      TrainValidationTestSplit<LabelledNetwork> zoo,
      TrainingSettings settings) {
    WeightSpaceEncoder encoder = type.trainOn(zoo.split(), settings);
    long right =
        zoo.test().stream()
            .filter(
                each ->
                    Objects.equals(
                        each.labels().asMap().get("class"),
                        encoder.predict(each.network()).asMap().get("predicted.class")))
            .count();
    return List.of((double) right / zoo.test().size());
  }
}
