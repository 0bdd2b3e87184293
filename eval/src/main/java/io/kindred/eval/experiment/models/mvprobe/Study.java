package io.kindred.eval.experiment.models.mvprobe;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.zoo.ZooMember;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * Models to train on and models to test on. Each method gets its own learning rate, found on the
 * validation models of the first seed.
 */
record Study(
    List<LabelledModel> training,
    List<LabelledModel> test,
    TrainingSettings common,
    Study.Effort effort) {
  private static final double[] RATES = {1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2};
  private static final int FIRST_RATE = 2;

  /** How much training each method gets. */
  record Effort(int epochs, int seeds, boolean tunesRate) {
    Effort quick() {
      return new Effort(epochs / 4, 1, false);
    }
  }

  /** One method's runs, a seed each. */
  record Runs(double rate, List<Method.Trained> trained) {
    double mean(ToDoubleFunction<Method.Trained> figure) {
      return trained.stream().mapToDouble(figure).average().orElseThrow();
    }

    /** Half the distance between the best seed and the worst. */
    double spread(ToDoubleFunction<Method.Trained> figure) {
      double[] sorted = trained.stream().mapToDouble(figure).sorted().toArray();
      return (sorted[sorted.length - 1] - sorted[0]) / 2;
    }
  }

  /** Trains a zoo, and keeps its last fifth for testing. */
  static Study of(
      Experiment.Settings settings, int count, IntFunction<ZooMember> members, Effort effort) {
    List<LabelledModel> models = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      ZooMember member = members.apply(number);
      String id = "model " + number;
      models.add(new LabelledModel(id, () -> member.checkpoint(id), member.labels()));
      settings.progress().update("training models", number + 1L, count);
    }
    Effort spent = settings.quick() ? effort.quick() : effort;
    TrainingSettings common =
        TrainingSettings.seeded(settings.seed())
            .withBackend("simd")
            .withProgress(settings.progress())
            .withOption("epochs", spent.epochs());
    int cut = count - count / 5;
    return new Study(models.subList(0, cut), models.subList(cut, count), common, spent);
  }

  Study withOption(String name, Object value) {
    return new Study(training, test, common.withOption(name, value), effort);
  }

  Runs run(Method method) {
    int rate = FIRST_RATE;
    Method.Trained best = train(method, RATES[rate], 0);
    // Climb to higher rates while that helps, and if it never does, to lower ones.
    for (int direction = 1;
        effort.tunesRate() && direction >= -1 && rate == FIRST_RATE;
        direction -= 2) {
      for (int next = rate + direction; next >= 0 && next < RATES.length; next += direction) {
        Method.Trained rival = train(method, RATES[next], 0);
        if (rival.validation() <= best.validation()) {
          break;
        }
        best = rival;
        rate = next;
      }
    }
    List<Method.Trained> runs = new ArrayList<>(List.of(best));
    for (int repeat = 1; repeat < effort.seeds(); repeat++) {
      runs.add(train(method, RATES[rate], repeat));
    }
    return new Runs(RATES[rate], runs);
  }

  /** A table for {@link #addScore}. */
  static ResultTable scoreTable(String title) {
    return new ResultTable(title, "Method", "Accuracy %", "+/-", "Rate");
  }

  /** Trains a method and adds its test accuracy. */
  void addScore(ResultTable table, String name, Method method) {
    Runs runs = run(method);
    table.add(
        name,
        runs.mean(each -> each.score(test)),
        runs.spread(each -> each.score(test)),
        runs.rate());
  }

  private Method.Trained train(Method method, double rate, int repeat) {
    TrainingSettings seeded =
        new TrainingSettings(
            common.steps(),
            common.seed() + repeat,
            common.backend(),
            1,
            common.options(),
            common.progress());
    return method.train(training, seeded.withOption("rate", rate));
  }
}
