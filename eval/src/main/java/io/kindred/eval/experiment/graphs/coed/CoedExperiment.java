package io.kindred.eval.experiment.graphs.coed;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.coed.Coed;
import io.kindred.embedders.coed.FuzzyGraph;
import io.kindred.embedders.coed.Propagation;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.graphs.Arm;
import io.kindred.eval.experiment.graphs.NodeData;
import io.kindred.eval.experiment.graphs.ScoreStudy;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/**
 * Learned, true and no directions on three ensembles; and given ones on two graphs of web pages.
 */
public final class CoedExperiment implements Experiment {
  private static final int SPLITS = 5;
  private static final int ENERGY_ROUNDS = 20;
  private static final int ENERGY_WIDTH = 16;

  private static final String PLAIN = " structure=false canonical=false head-layers=0 patience=0";
  private static final String LATTICE = "layers=4 width=32 batch=16 epochs=60 rate=0.01" + PLAIN;
  private static final String GENES = "layers=5 width=32 batch=8 epochs=100 rate=0.005" + PLAIN;
  private static final String RING = "layers=1 width=4 batch=16 epochs=25 rate=0.03" + PLAIN;

  @Override
  public String name() {
    return "coed";
  }

  @Override
  public String description() {
    return "CoED's learned directions on a lattice, a gene network and a ring; Texas and Wisconsin";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    boolean quick = settings.quick();
    Random random = new Random(settings.seed());
    NodeSignals lattice = LatticeFlow.generate(quick ? 4 : 10, 4, quick ? 10 : 500, random);
    NodeSignals genes = GeneNetwork.generate(quick ? 10 : 100, quick ? 0.3 : 0.06, random);
    NodeSignals ring = NodeSignals.ringShift(20, quick ? 10 : 300, random);
    List<ResultTable> tables = new ArrayList<>();
    tables.add(compare(settings, lattice, LATTICE, "learned angle-speed=1").table());
    // An edge's angles learn mostly from its source's knockout, which comes once in an epoch.
    Arm slow =
        new Arm(
            "learned angles, at the paper's rate",
            new Coed(),
            GENES + " directions=learned-per-layer angle-speed=2");
    tables.add(
        compare(settings, genes, GENES, "learned-per-layer angle-speed=30")
            .add((architecture, given, run) -> measure(genes, architecture, given), slow)
            .table()
            .add("the input, copied", 1000 * genes.errorOfCopying(), "-", "-", "-", 0.0));
    tables.add(compare(settings, ring, RING, "learned angle-speed=1").table());
    String epochs = "epochs=100 patience=0";
    Arm directed =
        new Arm(
            "CoED",
            new Coed(),
            "layers=2 width=64 rate=0.02 penalty=5e-4 dropout=0.5 canonical=false " + epochs);
    for (String name : List.of("texas", "wisconsin")) {
      tables.add(
          NodeData.read(settings, name)
              .classify(
                  settings,
                  SPLITS,
                  directed,
                  NodeData.MLP.with("MLP", epochs),
                  NodeData.GCN.with("GCN", epochs)));
    }
    return tables;
  }

  private static ScoreStudy compare(
      Settings settings, NodeSignals data, String options, String learned) throws IOException {
    Arm truth = new Arm("true angles", new Coed(), options + " directions=labels");
    String title =
        "%s: %d nodes, %d training samples"
            .formatted(data.name(), data.truth().nodes(), data.training().size());
    return new ScoreStudy(
            settings, title, 1, "MSE x 1000", "correlation of angles", "Dirichlet energy")
        .add(
            (architecture, given, run) -> measure(data, architecture, given),
            truth,
            truth.with("learned angles", "directions=" + learned),
            truth.with("undirected", "directions=none"),
            truth.with("true angles, magnetic Laplacian", "laplacian=magnetic"),
            new Arm("GCN", new Gcn(), options));
  }

  private static double[] measure(
      NodeSignals data, GraphArchitecture architecture, TrainingSettings settings) {
    Predictor predictor = data.train(architecture, settings);
    double[] measures = {1000 * data.error(predictor), Double.NaN, Double.NaN};
    if (architecture instanceof Coed) {
      Graph graph = data.truth().toGraph();
      FuzzyGraph found = Coed.directions(predictor.model(), graph).get(0);
      // Reversing every edge and swapping two matrices gives the same network, so the sign is free.
      measures[1] =
          Math.abs(
              new PearsonsCorrelation()
                  .correlation(angles(FuzzyGraph.ofLabels(graph)), angles(found)));
      measures[2] = dirichletEnergy(found, new Random(settings.seed()));
    }
    return measures;
  }

  private static double[] angles(FuzzyGraph graph) {
    return IntStream.range(0, graph.edgeCount())
        .mapToDouble(edge -> graph.angles()[edge])
        .toArray();
  }

  /**
   * Appendix G: how much neighbours still differ after many rounds of {@code P_in}, from 1 at
   * first.
   */
  private static double dirichletEnergy(FuzzyGraph graph, Random random) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Propagation flow = new Propagation(graph, graph.angles(tape), Propagation.Form.FUZZY, false);
      UnaryOperator<Tensor> energy =
          rows -> rows.gather(graph.sources()).sub(rows.gather(graph.targets())).square().sum();
      Tensor first =
          tape.constant(
              NodeSignals.gaussians(graph.nodes() * ENERGY_WIDTH, random),
              graph.nodes(),
              ENERGY_WIDTH);
      Tensor states = first;
      for (int round = 0; round < ENERGY_ROUNDS; round++) {
        states = flow.apply(states).incoming();
      }
      return energy.apply(states).div(energy.apply(first)).item();
    }
  }
}
