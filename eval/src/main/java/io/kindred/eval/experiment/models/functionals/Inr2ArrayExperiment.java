package io.kindred.eval.experiment.models.functionals;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.inr2array.Inr2Array;
import io.kindred.embedders.inr2array.Inr2ArrayType;
import io.kindred.embedders.inr2array.PatchGrid;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.zoo.InrModels;
import io.kindred.embedders.zoo.InrRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.experiment.models.baseline.Inr2Vec;
import io.kindred.eval.experiment.models.neuralgraph.Arms;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Trains Inr2Array and its ablations without labels, and searches with the latents. */
public final class Inr2ArrayExperiment implements Experiment {
  private static final int EPOCHS = 22;
  private static final int BATCH = 8;
  private static final int CHANNELS = 16;
  private static final double RATE = 3e-3;

  @Override
  public String name() {
    return "inr2array";
  }

  @Override
  public String description() {
    return "redrawing, finding and classifying images from latents of their SIRENs' weights";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Population inrs = Population.inrs(settings);
    InrRecipe recipe = Population.inrRecipe(settings);
    TrainingSettings training =
        EncoderVariant.training(settings, EPOCHS, RATE)
            .withOption("batch", BATCH)
            .withOption("side", recipe.side())
            .withOption("head.epochs", settings.quick() ? 1 : 8);
    InrSearch search =
        new InrSearch(
            inrs,
            new InrModels(
                ExperimentImages.load(settings, recipe.side()).images(), recipe, settings.seed()),
            settings.seed());
    PatchGrid pixels = PatchGrid.of(2, training);

    Arms learned =
        new Arms(
            settings,
            inrs.title("Latents", EPOCHS),
            "redrawing MSE",
            "1-NN accuracy",
            "median rank of a second fit",
            "classifier accuracy",
            "the same, miswired");
    for (EncoderVariant arm : arms()) {
      learned.add(
          arm.name(),
          () -> {
            WeightSpaceEncoder encoder = arm.train(inrs.split(), training);
            InrSearch.Figures found = search.measure(encoder::embed);
            return List.of(
                redrawingError(inrs, encoder),
                found.neighbourAccuracy(),
                found.medianRank(),
                inrs.accuracy(encoder),
                inrs.miswiredAccuracy(encoder, settings.seed()));
          });
    }

    ResultTable plain =
        new ResultTable(
            "Search without training", "vector", "1-NN accuracy", "median rank of a second fit");
    InrSearch.Figures weights = search.measure(NeuralNetwork::flattened);
    InrSearch.Figures drawn = search.measure(pixels::render);
    plain.add("flat weights", weights.neighbourAccuracy(), weights.medianRank());
    plain.add("rendered pixels", drawn.neighbourAccuracy(), drawn.medianRank());

    float[] mean = meanImage(inrs, pixels);
    ResultTable floor = new ResultTable("Redrawing without training", "guess", "redrawing MSE");
    floor.add("mean image", error(inrs, pixels::render, inr -> mean));
    return List.of(learned.table(), plain, floor);
  }

  private static List<EncoderVariant> arms() {
    Inr2ArrayType type = new Inr2ArrayType();
    return List.of(
        new EncoderVariant("Inr2Array", type, Map.of("channels", CHANNELS)),
        new EncoderVariant(
            "adjacent terms only", type, Map.of("channels", CHANNELS, "terms", "adjacent")),
        new EncoderVariant(
            "global term only", type, Map.of("channels", CHANNELS, "terms", "global")),
        new EncoderVariant("NFN encoder", type, Map.of("channels", CHANNELS, "body", "nfn")),
        EncoderVariant.of(new Inr2Vec()));
  }

  private static double redrawingError(Population inrs, WeightSpaceEncoder encoder) {
    UnaryOperator<float[]> decode =
        encoder.architecture().equals(new Inr2Vec().name())
            ? Inr2Vec.decoder(encoder.file())
            : Inr2Array.of(encoder.file())::decode;
    return error(
        inrs, PatchGrid.read(encoder.file())::render, inr -> decode.apply(encoder.embed(inr)));
  }

  private static double error(
      Population inrs,
      Function<NeuralNetwork, float[]> truth,
      Function<NeuralNetwork, float[]> guess) {
    return Population.networks(inrs.test()).stream()
        .mapToDouble(inr -> InrSearch.meanGap(truth.apply(inr), guess.apply(inr), gap -> gap * gap))
        .average()
        .orElseThrow();
  }

  private static float[] meanImage(Population inrs, PatchGrid pixels) {
    List<float[]> images =
        Population.networks(inrs.split().training()).stream().map(pixels::render).toList();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return tape.rows(images).mean(0).toFloats();
    }
  }
}
