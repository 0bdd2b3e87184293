package io.kindred.eval.experiment.models.mvprobe;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.zoo.LoraAdapters;
import io.kindred.embedders.zoo.ZooFolder;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What was a LoRA adapter taught? By a head, by neighbours, and for classes never trained on. */
public final class LoraExperiment implements Experiment {
  private static final String LABEL = "class";
  private static final int UNSEEN_CLASSES = 8;

  @Override
  public String name() {
    return "mvprobe-lora";
  }

  @Override
  public String description() {
    return "the class of a LoRA adapter: seen and zero-shot, by retrieval, and one-class detection";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    LoraAdapters zoo =
        new LoraAdapters(
            ExperimentImages.load(settings, LoraAdapters.SIDE).images(), settings.seed());
    int count = settings.quick() ? 60 : 1000;
    Study seen = Study.of(settings, count, zoo::member, new Study.Effort(25, 3, true));

    Map<String, float[]> vectors = zoo.classVectors();
    Path vectorFile = settings.scratch().resolve("class-vectors.csv");
    ZooFolder.writeVectors(vectorFile, vectors);
    List<String> classes = new ArrayList<>(vectors.keySet());
    Collections.shuffle(classes, new Random(settings.seed()));
    List<String> unseenClasses = classes.subList(0, UNSEEN_CLASSES);
    List<LabelledModel> all =
        Stream.concat(seen.training().stream(), seen.test().stream()).toList();
    Predicate<LabelledModel> isUnseen = model -> unseenClasses.contains(classOf(model));
    Study unseen =
        new Study(
                all.stream().filter(isUnseen.negate()).toList(),
                all.stream().filter(isUnseen).toList(),
                seen.common(),
                seen.effort())
            .withOption("class-vectors", vectorFile);

    ResultTable table =
        new ResultTable(
            "%d LoRA adapters of %d classes on %s, in %%"
                .formatted(count, classes.size(), ExperimentImages.source(settings)),
            "Method",
            "Seen",
            "Zero-shot",
            "+/-",
            "1-NN",
            "5-NN",
            "One-class AUC",
            "Overlap");
    for (Map.Entry<String, Method> method :
        List.of(
            Map.entry("MVProbe", Method.mvProbe()),
            Map.entry("MVProbe, the paper's form", Method.paper()),
            Map.entry("ProbeX", Method.probeX(16)))) {
      Study.Runs runs = seen.run(method.getValue());
      Study.Runs zeroShot = unseen.run(method.getValue());
      ToDoubleFunction<Method.Trained> amongUnseen =
          each -> accuracyAmong(unseenClasses, each, unseen.test());
      table.add(
          method.getKey(),
          runs.mean(each -> each.score(seen.test())),
          zeroShot.mean(amongUnseen),
          zeroShot.spread(amongUnseen),
          runs.mean(each -> Neighbours.of(seen, LABEL, each).majorityAccuracy(1)),
          runs.mean(each -> Neighbours.of(seen, LABEL, each).majorityAccuracy(5)),
          runs.mean(each -> Neighbours.of(seen, LABEL, each).oneClassAuc(5)),
          runs.mean(each -> 100 * Neighbours.of(seen, LABEL, each).overlap()));
    }
    return List.of(table);
  }

  private static double accuracyAmong(
      List<String> candidates, Method.Trained trained, List<LabelledModel> models) {
    List<String> order = trained.targets().soleClasses();
    int right = 0;
    for (LabelledModel model : models) {
      float[] logits = trained.read(model).outputs();
      String best =
          Collections.max(
              candidates, Comparator.comparingDouble(name -> logits[order.indexOf(name)]));
      right += best.equals(classOf(model)) ? 1 : 0;
    }
    return 100.0 * right / models.size();
  }

  private static String classOf(LabelledModel model) {
    return String.valueOf(model.labels().asMap().get(LABEL));
  }
}
