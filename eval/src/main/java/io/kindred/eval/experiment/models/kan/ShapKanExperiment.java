package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.shapkan.Game;
import io.kindred.embedders.shapkan.NeuronScorer;
import io.kindred.embedders.shapkan.Sampling;
import io.kindred.embedders.zoo.KanModels;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** ShapKAN against other ways to prune a KAN, on four functions and on images. */
public final class ShapKanExperiment implements Experiment {
  static final String SHAPKAN = "ShapKAN";

  @Override
  public String name() {
    return "shapkan";
  }

  @Override
  public String description() {
    return "pruning KANs by Shapley value, beside magnitude, pykan, DropKAN, an MLP and chance";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    List<ResultTable> tables = new ArrayList<>(new FunctionPruning(settings).run());
    tables.addAll(
        new ImagePruning(settings, ExperimentImages.load(settings, KanModels.CLASSIFIER_SIDE))
            .run());
    return tables;
  }

  /** The scorers by the names of their rows. */
  static Map<String, NeuronScorer> scorers(Sampling sampling) {
    Map<String, NeuronScorer> scorers = new LinkedHashMap<>();
    scorers.put(SHAPKAN, NeuronScorer.shapley(Game.PREDICTION, sampling));
    scorers.put("ShapKAN, validation game", NeuronScorer.shapley(Game.VALIDATION, sampling));
    scorers.put("magnitude", NeuronScorer.magnitude());
    scorers.put("pykan attribution", NeuronScorer.attribution());
    scorers.put("random", NeuronScorer.random(sampling.seed()));
    return scorers;
  }
}
