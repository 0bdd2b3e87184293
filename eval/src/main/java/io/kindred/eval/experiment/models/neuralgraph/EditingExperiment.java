package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.editing.EditingTask;
import io.kindred.embedders.editing.ImageEdit;
import io.kindred.embedders.editing.InrEditor;
import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.gradmetanet.GradMetaNet;
import io.kindred.embedders.gradmetanet.GradientEditor;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.neuralgraph.GraphEditor;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.zoo.InrRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.experiment.models.baseline.DwsNet;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Dilating the image that a sine network draws, by changing its weights. It serves both this paper
 * (table 5) and GradMetaNet's (table 2), whose editor is built on a graph model.
 */
public final class EditingExperiment implements Experiment {
  private static final List<Double> RATES = List.of(1e-3, 3e-3, 1e-2, 3e-2, 1e-1);

  @Override
  public String name() {
    return "neural-graphs-editing";
  }

  @Override
  public String description() {
    return "NG-GNN, NG-T and GradMetaNet against NFN and gradient steps at dilating INRs";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    boolean quick = settings.quick();
    List<NeuralNetwork> all =
        InrClassExperiment.inrs(settings, quick ? 6 : 1000).stream()
            .map(LabelledNetwork::network)
            .toList();
    TrainValidationTestSplit<NeuralNetwork> inrs =
        TrainValidationTestSplit.of(all, quick ? 1 : 100);
    EditingTask task = new EditingTask(ImageEdit.DILATE, quick ? 4 : InrRecipe.DEFAULT.side());
    int epochs = quick ? 1 : 6;
    TrainingSettings plain =
        Arms.training(settings).withOption("epochs", epochs).withOption("batch", 4);
    TrainingSettings graph = plain.withOption("probes", 0).withOption("layers", 2);

    Map<String, WeightEditor.Factory> editors = new LinkedHashMap<>();
    editors.put("DWSNet", DwsNet.editor(List.of(16, 16)));
    editors.put("NFN", LinearNfn.editor(LinearNfn.Shape.of(Symmetry.HNP, List.of(16, 16))));
    editors.put("ng-gnn, 0 probes", GraphEditor.factory(GraphKind.GNN, graph));
    for (GraphKind kind : GraphKind.values()) {
      editors.put(
          kind.label() + ", 64 probes", GraphEditor.factory(kind, graph.withOption("probes", 64)));
    }
    editors.put("ng-gnn + mean gradient", GradientEditor.ofMeanGradient(task, graph));
    editors.put(
        "ng-gnn + GradMetaNet", GradientEditor.factory(task, GradMetaNet.Size.plain(16), graph));
    editors.put(
        "ng-gnn + GradMetaNet++",
        GradientEditor.factory(task, new GradMetaNet.Size(8, 1, 0, 1, false), graph));

    Arms arms =
        new Arms(
            settings,
            "Dilating %s INRs of %s, %d epochs"
                .formatted(inrs.sizes(), ExperimentImages.source(settings), epochs),
            "100 x MSE");
    arms.add("no edit", () -> List.of(100 * task.error(inrs.test(), inr -> inr)));
    for (Map.Entry<String, WeightEditor.Factory> editor : editors.entrySet()) {
      arms.add(
          editor.getKey(),
          () ->
              List.of(
                  100
                      * task.error(
                          inrs.test(),
                          InrEditor.train(editor.getValue(), task, inrs.split(), plain)::edit)));
    }
    for (int steps : List.of(1, 10)) {
      arms.add("gradient steps: " + steps, () -> List.of(100 * descentError(task, inrs, steps)));
    }
    return List.of(arms.table());
  }

  /**
   * Plain descent on the pixels that GradMetaNet sees, at the rate that does best in validation.
   */
  private static double descentError(
      EditingTask task, TrainValidationTestSplit<NeuralNetwork> inrs, int steps) {
    ToDoubleFunction<Double> validation =
        rate -> task.error(inrs.split().validation(), inr -> descend(task, inr, steps, rate));
    double best = RATES.stream().min(Comparator.comparingDouble(validation)).orElseThrow();
    return task.error(inrs.test(), inr -> descend(task, inr, steps, best));
  }

  private static NeuralNetwork descend(
      EditingTask task, NeuralNetwork inr, int steps, double rate) {
    TrainingProblem.Batch seen = GradientEditor.seen(task, inr);
    float[] values = inr.flattened();
    for (int step = 0; step < steps; step++) {
      float[] gradient = seen.gradient(inr.withFlattened(values));
      for (int i = 0; i < values.length; i++) {
        values[i] -= (float) (rate * gradient[i]);
      }
    }
    return inr.withFlattened(values);
  }
}
