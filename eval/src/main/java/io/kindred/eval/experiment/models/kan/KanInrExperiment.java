package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.wskan.WsKanArchitecture;
import io.kindred.embedders.zoo.KanModels;
import io.kindred.embedders.zoo.KanRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import java.util.ArrayList;
import java.util.List;

/** WS-KAN and its baselines on KANs that each reproduce one image or one sine wave. */
public final class KanInrExperiment implements Experiment {
  @Override
  public String name() {
    return "ws-kan-inr";
  }

  @Override
  public String description() {
    return "telling an image's class, and a wave's frequencies, from a KAN that reproduces it";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    boolean quick = settings.quick();
    ExperimentImages images = ExperimentImages.load(settings, KanModels.INR_SIDE);
    TrainedZoo pictures =
        TrainedZoo.train(
            recipe -> KanModels.imageInrs(images.images(), recipe, settings.seed()),
            quick ? KanRecipe.IMAGE_INR.withSteps(2) : KanRecipe.IMAGE_INR,
            quick ? 60 : 1200,
            settings.progress());
    TrainedZoo waves =
        TrainedZoo.train(
            recipe -> KanModels.sineInrs(recipe, settings.seed()),
            quick ? KanRecipe.SINE_INR.withSteps(2) : KanRecipe.SINE_INR,
            quick ? 18 : 450,
            settings.progress());
    return List.of(
        compare(
            "Accuracy of an INR's predicted class, on " + images.name(),
            pictures,
            "class",
            settings),
        compare("R2 of a sine wave's predicted frequencies", waves, "w1,w2", settings));
  }

  private static ResultTable compare(
      String title, TrainedZoo zoo, String targets, Settings settings) {
    WsKanArchitecture size =
        settings.quick() ? WsKanArchitecture.sized(8, 1) : WsKanArchitecture.DEFAULT;
    List<KanMethod> contenders = new ArrayList<>(KanMethod.all(zoo, size, settings.seed()));
    contenders.add(KanMethod.transformer(zoo, size));
    Means table = new Means(title, "method");
    for (KanMethod contender : contenders) {
      contender.score(
          contender.train(zoo, zoo.predicting(targets), settings.quick() ? 1 : 20, settings),
          zoo,
          table);
    }
    return table.table();
  }
}
