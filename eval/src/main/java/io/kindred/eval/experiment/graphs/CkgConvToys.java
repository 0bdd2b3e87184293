package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.baseline.GcnLayer;
import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.ckgconv.BareConvolution;
import io.kindred.embedders.ckgconv.CkgConv;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The two tasks of CKGConv's section 5.2, which a kernel of positive values should fail. The graphs
 * and the models are those of the authors' notebooks.
 */
public final class CkgConvToys implements Experiment {
  private static final int SEEDS = 5;
  private static final int STEPS = 200;

  /** Walks of up to five steps. */
  private static final int COORDINATES = 6;

  @Override
  public String name() {
    return "ckgconv-toys";
  }

  @Override
  public String description() {
    return "whether signed kernels keep a signal through six layers, and find a border";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    return List.of(
        fit(
            "Smoothing: alternating labels on a 6-cycle",
            new ToyTask(SyntheticGraphs.ring(6), "101010", "101010", 16, 1e-3),
            List.of(
                new ToyTask.Stack("GCN, 2 layers", CkgConvToys::gcn, 2),
                new ToyTask.Stack("GCN, 6 layers", CkgConvToys::gcn, 6),
                new ToyTask.Stack("CKGCN, 2 layers", ckgConv("signed"), 2),
                new ToyTask.Stack("CKGCN, 6 layers", ckgConv("signed"), 6)),
            settings),
        fit(
            "Border: the middle columns of a 2 by 4 grid, by one single-channel convolution",
            new ToyTask(SyntheticGraphs.grid(2, 4), "11001100", "01100110", 1, 1e-2),
            List.of(
                new ToyTask.Stack("signed kernel", ckgConv("signed"), 1),
                new ToyTask.Stack("GCN", CkgConvToys::gcn, 1),
                new ToyTask.Stack("softmax kernel", ckgConv("softmax"), 1),
                new ToyTask.Stack("softplus kernel", ckgConv("softplus"), 1)),
            settings));
  }

  private static UnaryOperator<Tensor> gcn(Parameters parameters, GraphInput graph, int width) {
    GcnLayer layer = new GcnLayer(parameters, width);
    Neighbourhoods arcs = Neighbourhoods.of(graph.batch());
    return nodes -> layer.apply(nodes, arcs);
  }

  private static ToyTask.Layer ckgConv(String kernel) {
    return (parameters, graph, width) -> {
      TrainingSettings given =
          TrainingSettings.seeded(0)
              .withOption("width", width)
              .withOption("order", COORDINATES)
              .withOption("kernel-width", Math.max(width, COORDINATES))
              .withOption("kernel", kernel)
              .withOption("kernel-dropout", 0)
              .withOption("batch-norm", false)
              .withOption("degree-scaler", "none");
      Options options = Options.of(new CkgConv(), Purpose.PREDICTION, List.of(), given);
      return new BareConvolution(parameters, options, graph);
    };
  }

  private static ResultTable fit(
      String title, ToyTask task, List<ToyTask.Stack> arms, Settings settings) {
    int seeds = settings.quick() ? 1 : SEEDS;
    int steps = settings.quick() ? 3 : STEPS;
    ResultTable table = new ResultTable(title, "arm", "training accuracy", "worst seed", "seeds");
    for (ToyTask.Stack arm : arms) {
      DoubleSummaryStatistics accuracy =
          IntStream.range(0, seeds)
              .mapToDouble(run -> task.accuracy(arm, steps, settings.seed() + run))
              .summaryStatistics();
      table.add(arm.name(), accuracy.getAverage(), accuracy.getMin(), seeds);
    }
    return table;
  }
}
