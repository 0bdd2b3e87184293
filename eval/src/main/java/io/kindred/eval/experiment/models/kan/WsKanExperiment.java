package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.shapkan.EdgePruning;
import io.kindred.embedders.wskan.KanExample;
import io.kindred.embedders.wskan.MaskScores;
import io.kindred.embedders.wskan.WsKanArchitecture;
import io.kindred.embedders.wskan.WsKanPredictor;
import io.kindred.embedders.zoo.KanModels;
import io.kindred.embedders.zoo.KanRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * WS-KAN and its baselines on KAN classifiers: their accuracy, and which of their edges to prune.
 */
public final class WsKanExperiment implements Experiment {
  @Override
  public String name() {
    return "ws-kan";
  }

  @Override
  public String description() {
    return "predicting a KAN classifier's accuracy and pruning mask from its parameters";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    boolean quick = settings.quick();
    ExperimentImages images = ExperimentImages.load(settings, KanModels.CLASSIFIER_SIDE);
    TrainedZoo zoo =
        TrainedZoo.train(
            recipe -> KanModels.classifiers(images.images(), recipe, settings.seed()),
            quick ? KanRecipe.CLASSIFIER.withSteps(10) : KanRecipe.CLASSIFIER,
            quick ? 18 : 600,
            settings.progress());
    Means accuracy = new Means("R2 of the predicted test accuracy, on " + images.name(), "method");
    Means masks = new Means("Predicted pruning masks, on " + images.name(), "method");
    Examples test = KanModels.measured(images.images());
    addEffect(masks, "no pruning", zoo, test, sample -> all(sample.graph().edges()));
    addEffect(masks, "oracle", zoo, test, KanExample::keep);
    WsKanArchitecture size = quick ? WsKanArchitecture.sized(8, 1) : WsKanArchitecture.DEFAULT;
    for (KanMethod contender : KanMethod.all(zoo, size, settings.seed())) {
      contender.score(
          contender.train(zoo, zoo.predicting("accuracy"), quick ? 1 : 30, settings),
          zoo,
          accuracy);

      WsKanPredictor masker =
          contender.train(
              zoo, new WsKanPredictor.Heads(Optional.empty(), true), quick ? 1 : 15, settings);
      double cutOff = masker.maskScores(zoo.split().validation()).bestCutOff();
      addEffect(
          masks,
          contender.name(),
          zoo,
          test,
          s -> MaskScores.keep(masker.predict(s.graph()).keepLogits(), cutOff));
      MaskScores scores = masker.maskScores(zoo.test().samples());
      masks.add(contender.name(), "AUC", scores.auc());
      masks.add(contender.name(), "agreement", scores.accuracy(cutOff));
      if (contender.anyWidth()) {
        masks.add(
            contender.name(),
            "AUC, width " + TrainedZoo.WIDER,
            masker.maskScores(zoo.wider().samples()).auc());
      }
    }
    return List.of(accuracy.table(), masks.table());
  }

  private static BitSet all(int edges) {
    BitSet all = new BitSet();
    all.set(0, edges);
    return all;
  }

  /** What a mask leaves of each test KAN, and how well that still classifies. */
  private static void addEffect(
      Means table, String row, TrainedZoo zoo, Examples test, Function<KanExample, BitSet> mask) {
    for (int i = 0; i < zoo.test().samples().size(); i++) {
      KanExample sample = zoo.test().samples().get(i);
      Kan masked = EdgePruning.mask(zoo.test().members().get(i).kan(), mask.apply(sample));
      table.add(row, "edges kept", (double) masked.liveEdges() / sample.graph().edges());
      table.add(row, "KAN's accuracy", test.accuracy(masked.apply(test.inputs())));
    }
  }
}
