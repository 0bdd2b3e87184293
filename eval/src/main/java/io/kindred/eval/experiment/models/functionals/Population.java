package io.kindred.eval.experiment.models.functionals;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.train.Kendall;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.embedders.zoo.InrRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.experiment.models.NetworkZoos;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/** A zoo of independent runs, cut into networks to learn from, to stop early by, and to test on. */
record Population(String name, Split<LabelledNetwork> split, List<LabelledNetwork> test) {
  private static final int QUICK_SIZE = 24;

  /** 2,000 SIRENs, each of another image. */
  static Population inrs(Experiment.Settings settings) throws IOException {
    return of(
        "SIRENs",
        settings,
        NetworkZoos.of(settings).inrs(inrRecipe(settings), settings.quick() ? QUICK_SIZE : 2000));
  }

  static InrRecipe inrRecipe(Experiment.Settings settings) {
    return settings.quick()
        ? InrRecipe.DEFAULT.withSide(4).withWidth(4).withSteps(2)
        : InrRecipe.DEFAULT;
  }

  /** Classifiers of one architecture: 800 MLPs, or 400 CNNs, which take longer to make. */
  static Population classifiers(
      Experiment.Settings settings, ClassifierRecipe.Family family, Activation activation)
      throws IOException {
    ClassifierRecipe recipe = ClassifierRecipe.fixed(family, activation);
    int count = family == ClassifierRecipe.Family.MLP ? 800 : 400;
    return of(
        activation + " " + family + "s",
        settings,
        NetworkZoos.of(settings)
            .classifiers(
                settings.quick() ? recipe.withSide(2) : recipe,
                settings.quick() ? QUICK_SIZE : count));
  }

  /** The last eighth is for testing, and the one before it for validation. */
  private static Population of(
      String kind, Experiment.Settings settings, List<LabelledNetwork> all) {
    int test = all.size() - all.size() / 8;
    int validation = test - all.size() / 8;
    return new Population(
        "%d %s of %s".formatted(all.size(), kind, ExperimentImages.source(settings)),
        new Split<>(all.subList(0, validation), all.subList(validation, test)),
        all.subList(test, all.size()));
  }

  /** A table's title, which also tells its saved rows from others. */
  String title(String measure, int epochs) {
    return "%s: %s; epochs: %d".formatted(measure, name, epochs);
  }

  static List<NeuralNetwork> networks(List<LabelledNetwork> members) {
    return members.stream().map(LabelledNetwork::network).toList();
  }

  static Object label(LabelledNetwork member, String name) {
    return requireNonNull(member.labels().asMap().get(name));
  }

  /** The share of test networks whose class the encoder predicts. */
  double accuracy(WeightSpaceEncoder encoder) {
    return accuracy(encoder, UnaryOperator.identity());
  }

  /**
   * The accuracy once both hidden layers are miswired, which keeps each tensor's values. An encoder
   * that loses nothing by that has learned only how those are distributed.
   */
  double miswiredAccuracy(WeightSpaceEncoder encoder, long seed) {
    Random random = new Random(seed);
    return accuracy(
        encoder, network -> Symmetries.miswire(Symmetries.miswire(network, 0, random), 1, random));
  }

  private double accuracy(WeightSpaceEncoder encoder, UnaryOperator<NeuralNetwork> change) {
    long right =
        test.stream()
            .filter(
                each ->
                    label(each, "class")
                        .equals(
                            encoder
                                .predict(change.apply(each.network()))
                                .asMap()
                                .get("predicted.class")))
            .count();
    return (double) right / test.size();
  }

  /** Kendall's tau between the test networks' accuracies and those predicted after a disguise. */
  double tau(WeightSpaceEncoder encoder, UnaryOperator<NeuralNetwork> disguise) {
    return Kendall.tau(
        test.stream()
            .mapToDouble(
                each ->
                    number(encoder.predict(disguise.apply(each.network())), "predicted.accuracy"))
            .toArray(),
        test.stream().mapToDouble(each -> number(each.labels(), "accuracy")).toArray());
  }

  private static double number(Metadata values, String name) {
    return ((Number) requireNonNull(values.asMap().get(name))).doubleValue();
  }
}
