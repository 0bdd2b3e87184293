package io.kindred.eval.encoders;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.ckgconv.BareConvolution;
import io.kindred.embedders.ckgconv.CkgConv;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.train.Split;
import io.kindred.eval.Experiment;
import io.kindred.eval.ResultTable;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The two tasks of CKGConv's section 5.2, which a kernel of positive values should fail. */
public final class CkgConvToys implements Experiment {
  private static final String TRAINING =
      "structure=false head-layers=0 schedule=constant warm-up=0 clip=0 patience=0 ";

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
    Arm gcn =
        new Arm(
            "GCN, 2 layers", new Gcn(), TRAINING + "rate=0.001 width=32 residual=false layers=2");
    Arm ckgcn =
        new Arm(
            "CKGCN, 2 layers",
            new CkgConv(),
            TRAINING
                + "rate=0.001 width=32 residual=false layers=2 order=5 batch-norm=false kernel-dropout=0");
    Arm signed =
        new Arm(
            "signed kernel",
            new BareConvolution(),
            TRAINING
                + "rate=0.01 width=1 order=5 kernel-width=5 kernel-dropout=0 degree-scaler=none");
    return List.of(
        fit(
            "Smoothing: alternating labels on a 6-cycle",
            task(SyntheticGraphs.ring(6), "101010", "101010"),
            List.of(
                gcn,
                gcn.with("GCN, 6 layers", "layers=6"),
                ckgcn,
                ckgcn.with("CKGCN, 6 layers", "layers=6")),
            settings),
        fit(
            "Border: the middle columns of a 2 by 4 grid, by one single-channel convolution",
            task(SyntheticGraphs.grid(2, 4), "11001100", "01100110"),
            List.of(
                signed,
                new Arm("GCN", new BareGcn(), TRAINING + "rate=0.01"),
                signed.with("softmax kernel", "kernel=softmax"),
                signed.with("softplus kernel", "kernel=softplus")),
            settings));
  }

  /** Signal and labels have a digit for each node. */
  private static Example task(Graph graph, String signal, String labels) {
    float[] attributes = new float[signal.length()];
    for (int node = 0; node < attributes.length; node++) {
      attributes[node] = signal.charAt(node) == '1' ? 1 : 0;
    }
    List<Metadata> classes =
        labels
            .chars()
            .mapToObj(digit -> Metadata.of(Map.of("class", digit == '1' ? "on" : "off")))
            .toList();
    return Example.ofNodes(graph, IntStream.range(0, attributes.length).toArray(), classes)
        .withAttributes(attributes);
  }

  private static ResultTable fit(String title, Example task, List<Arm> arms, Settings settings) {
    int seeds = settings.quick() ? 1 : 5;
    List<Example> all = List.of(task);
    ResultTable table = new ResultTable(title, "arm", "training accuracy", "worst seed", "seeds");
    for (Arm arm : arms) {
      settings.journal().recordSetting(arm.name(), arm.options());
      DoubleSummaryStatistics accuracy = new DoubleSummaryStatistics();
      for (int run = 0; run < seeds; run++) {
        TrainingSettings given =
            arm.configure(TrainingSettings.seeded(settings.seed() + run))
                .withSteps(settings.quick() ? 3 : 200);
        Predictor predictor =
            new PropertyTraining(arm.architecture(), new Split<>(all, all), given).predictor();
        predictor.scores(all).values().forEach(accuracy::accept);
      }
      table.add(arm.name(), accuracy.getAverage(), accuracy.getMin(), seeds);
    }
    return table;
  }
}
