package io.kindred.eval.experiment.models.mvprobe;

import io.kindred.embedders.zoo.FineTunes;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import java.util.List;

/**
 * What each part of the paper's MVProbe adds, on the briefly fine-tuned zoo of {@link
 * FineTuneExperiment}.
 */
public final class AblationExperiment implements Experiment {
  private static final List<String> VARIANTS =
      List.of(
          "branches=row",
          "branches=column",
          "branches=row2",
          "branches=column2",
          "branches=row,column",
          "branches=row2,column2",
          "branches=row,column,row2,column2,row3,column3",
          "branches=row,column,row2,column2,row3,column3,row4,column4",
          "scaling=none",
          "scaling=l2",
          "fusion=branch",
          "fusion=order");

  @Override
  public String name() {
    return "mvprobe-ablations";
  }

  @Override
  public String description() {
    return "MVProbe with fewer or more branches, other scalings and learned branch weights";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    FineTunes zoo =
        new FineTunes(ExperimentImages.load(settings, FineTunes.SIDE).images(), settings.seed());
    int count = settings.quick() ? 10 : 1000;
    Study study =
        FineTuneExperiment.study(
            settings,
            count,
            number -> zoo.member(number, FineTuneExperiment.FAINT_STEPS),
            new Study.Effort(40, 2, true));
    ResultTable table =
        Study.scoreTable(
            "Label bits of %d fine-tunes of %d steps on %s"
                .formatted(
                    count, FineTuneExperiment.FAINT_STEPS, ExperimentImages.source(settings)));
    study.addScore(table, "MVProbe", Method.paper());
    VARIANTS.forEach(option -> study.addScore(table, option, Method.paper(option)));
    return List.of(table);
  }
}
