package io.kindred.eval.experiment.models.functionals;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.editing.EditingTask;
import io.kindred.embedders.editing.ImageEdit;
import io.kindred.embedders.editing.InrEditor;
import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.monomial.MonomialNfn;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nft.Nft;
import io.kindred.embedders.nft.NftShape;
import io.kindred.embedders.train.Split;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.baseline.FlatMlp;
import io.kindred.eval.experiment.models.neuralgraph.Arms;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Trains each neural functional to make each edit of an image in its SIREN's weights. */
public final class NftEditingExperiment implements Experiment {
  private static final int EPOCHS = 3;
  private static final double RATE = 1e-2;

  @Override
  public String name() {
    return "nft-editing";
  }

  @Override
  public String description() {
    return "eroding, dilating and otherwise editing an image by changing its SIREN's weights";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Population inrs = Population.inrs(settings);
    TrainingSettings training = EncoderVariant.training(settings, EPOCHS, RATE);
    Split<NeuralNetwork> split =
        new Split<>(
            Population.networks(inrs.split().training()),
            Population.networks(inrs.split().validation()));
    List<NeuralNetwork> test = Population.networks(inrs.test());
    int side = Population.inrRecipe(settings).side();

    Map<String, Function<EditingTask, UnaryOperator<NeuralNetwork>>> methods =
        new LinkedHashMap<>();
    editors(settings.quick() ? 4 : 16)
        .forEach(
            (name, factory) ->
                methods.put(name, task -> InrEditor.train(factory, task, split, training)::edit));
    methods.put("no change", task -> UnaryOperator.identity());

    Arms table =
        new Arms(
            settings,
            inrs.title("MSE of the edited image", EPOCHS),
            "erode",
            "dilate",
            "gradient",
            "contrast");
    for (Map.Entry<String, Function<EditingTask, UnaryOperator<NeuralNetwork>>> method :
        methods.entrySet()) {
      table.add(
          method.getKey(),
          () ->
              Stream.of(ImageEdit.ERODE, ImageEdit.DILATE, ImageEdit.GRADIENT, ImageEdit.CONTRAST)
                  .map(edit -> new EditingTask(edit, side))
                  .map(task -> task.error(test, method.getValue().apply(task)))
                  .toList());
    }
    return List.of(table.table());
  }

  private static Map<String, WeightEditor.Factory> editors(int channels) {
    NftShape nft = NftShape.of(TrainingSettings.seeded(0).withOption("channels", channels));
    Function<Symmetry, LinearNfn.Shape> linear =
        symmetry ->
            LinearNfn.Shape.of(symmetry, List.of(channels, channels))
                .withLift(channels / 2, nft.fourierScale());
    Map<String, WeightEditor.Factory> editors = new LinkedHashMap<>();
    editors.put("NFT", Nft.editor(nft));
    editors.put("Monomial-NFN", MonomialNfn.editor(channels / 2, linear.apply(Symmetry.NP)));
    editors.put("NFN, NP", LinearNfn.editor(linear.apply(Symmetry.NP)));
    editors.put("NFN, HNP", LinearNfn.editor(linear.apply(Symmetry.HNP)));
    editors.put("flat MLP", FlatMlp.editor(8 * channels));
    return editors;
  }
}
