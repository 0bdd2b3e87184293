package io.kindred.eval.experiment.models.functionals;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.monomial.MonomialNfnType;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.NeuralGraphType;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.baseline.FlatMlp;
import io.kindred.eval.experiment.models.baseline.Nfn;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.eval.experiment.models.neuralgraph.Arms;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Predicts the accuracy of classifiers whose neurons were rescaled or negated. */
public final class MonomialExperiment implements Experiment {
  private static final int EPOCHS = 8;
  private static final double RATE = 3e-3;

  /** A change of weights that keeps the function. */
  private record Disguise(String name, BiFunction<NeuralNetwork, Random, NeuralNetwork> transform) {
    static Disguise rescaling(int limit) {
      return new Disguise(
          "up to " + limit, (network, random) -> Symmetries.rescale(network, limit, random));
    }
  }

  private static final List<Disguise> RESCALINGS =
      Stream.of(10, 100, 1000, 10_000).map(Disguise::rescaling).toList();
  private static final List<Disguise> FLIPS =
      List.of(new Disguise("flipped", Symmetries::flipSigns));

  @Override
  public String name() {
    return "monomial-nfn";
  }

  @Override
  public String description() {
    return "predicting a classifier's accuracy after its neurons were rescaled or negated";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Trial relu =
        new Trial(
            settings,
            Population.classifiers(settings, ClassifierRecipe.Family.MLP, Activation.RELU),
            RESCALINGS);
    Trial tanh =
        new Trial(
            settings,
            Population.classifiers(settings, ClassifierRecipe.Family.MLP, Activation.TANH),
            FLIPS);
    List<EncoderVariant> arms = arms(settings.quick());
    return List.of(
        relu.table("trained on originals", arms, relu.zoo.split()),
        relu.table("half of the training set disguised", arms, relu.augmented()),
        tanh.table("trained on originals", arms, tanh.zoo.split()),
        tanh.table("half of the training set disguised", arms, tanh.augmented()),
        relu.table("ablations", ablations(), relu.zoo.split()));
  }

  private static List<EncoderVariant> arms(boolean quick) {
    List<Integer> channels = quick ? List.of(2) : List.of(8, 8, 5);
    return List.of(
        new EncoderVariant("Monomial-NFN", new MonomialNfnType(), Map.of()),
        new EncoderVariant(
            "NG-GNN",
            new NeuralGraphType(GraphKind.GNN),
            Map.of("probes", 0, "width", quick ? 2 : 16, "edge.width", quick ? 2 : 8, "layers", 2)),
        EncoderVariant.of(new StatNn()),
        EncoderVariant.of(new FlatMlp()),
        EncoderVariant.of(new Nfn(LinearNfn.Shape.of(Symmetry.NP, channels))),
        EncoderVariant.of(new Nfn(LinearNfn.Shape.of(Symmetry.HNP, channels))));
  }

  private static List<EncoderVariant> ablations() {
    List<EncoderVariant> arms = new ArrayList<>();
    for (int tail = 0; tail <= 1; tail++) {
      for (int layers = 1; layers <= 3; layers++) {
        arms.add(
            new EncoderVariant(
                layers + " monomial, " + tail + " HNP",
                new MonomialNfnType(),
                Map.of("layers", layers, "tail.layers", tail)));
      }
    }
    return arms;
  }

  private record Trial(Settings settings, Population zoo, List<Disguise> disguises) {
    ResultTable table(String title, List<EncoderVariant> arms, Split<LabelledNetwork> split)
        throws IOException {
      // A doubled training set gets the same number of steps.
      int epochs = EPOCHS * zoo.split().training().size() / split.training().size();
      TrainingSettings training =
          EncoderVariant.training(settings, epochs, RATE).withOption("fractions", "accuracy");
      List<String> columns = new ArrayList<>(List.of("original"));
      disguises.forEach(disguise -> columns.add(disguise.name()));
      columns.addAll(List.of("parameters", "MB"));
      Arms table =
          new Arms(
              settings, zoo.title("Kendall tau, " + title, epochs), columns.toArray(String[]::new));
      for (EncoderVariant arm : arms) {
        table.add(arm.name(), () -> measure(arm, split, training));
      }
      return table.table();
    }

    private List<Double> measure(
        EncoderVariant arm, Split<LabelledNetwork> split, TrainingSettings training) {
      WeightSpaceEncoder encoder = arm.train(split, training);
      List<Double> figures = new ArrayList<>(List.of(zoo.tau(encoder, UnaryOperator.identity())));
      for (Disguise disguise : disguises) {
        Random random = new Random(settings.seed());
        figures.add(zoo.tau(encoder, network -> disguise.transform().apply(network, random)));
      }
      figures.addAll(List.of((double) encoder.parameterCount(), arm.megabytes(split, training)));
      return figures;
    }

    /** Each network and a copy in one of the disguises. */
    Split<LabelledNetwork> augmented() {
      Random random = new Random(settings.seed() + 1);
      UnaryOperator<List<LabelledNetwork>> doubled =
          members -> {
            List<LabelledNetwork> all = new ArrayList<>(members);
            for (LabelledNetwork member : members) {
              Disguise disguise = disguises.get(random.nextInt(disguises.size()));
              all.add(
                  new LabelledNetwork(
                      disguise.transform().apply(member.network(), random), member.labels()));
            }
            return all;
          };
      return new Split<>(
          doubled.apply(zoo.split().training()), doubled.apply(zoo.split().validation()));
    }
  }
}
