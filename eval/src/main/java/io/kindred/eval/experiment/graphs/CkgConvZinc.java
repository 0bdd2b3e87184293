package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.baseline.Gin;
import io.kindred.embedders.ckgconv.CkgConv;
import io.kindred.embedders.wire.Wire;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;

/** CKGCN and two of its ablations against message passing, on a part of ZINC-12k. */
public final class CkgConvZinc implements Experiment {
  private static final String TRAINING =
      "structure=false epochs=20 batch=16 rate=0.005 schedule=cosine decay=1e-5 regression=absolute patience=0 layers=3 ";

  @Override
  public String name() {
    return "ckgconv-zinc";
  }

  @Override
  public String description() {
    return "CKGCN with a global, a one-hop and a softmax kernel against GCN and GIN on ZINC";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    RegressionData zinc =
        MoleculeData.zinc(
            settings,
            settings.quick()
                ? new RegressionData.Sizes(8, 4, 4)
                : new RegressionData.Sizes(1000, 200, 500));
    Arm global =
        new Arm(
            "CKGCN, global",
            new CkgConv(),
            TRAINING
                + "width=32 kernel-width=16 order=8 kernel-blocks=1 kernel-dropout=0.1 hops=0");
    Arm attention =
        new Arm(
            "GPS with WIRE",
            new Wire(),
            TRAINING + "host=gps heads=4 coordinates=random-walk rotary=8 absolute=8 pooling=sum");
    return List.of(
        new RegressionStudy(settings, "ZINC", 2, seed -> zinc)
            .add(new Arm("GCN", new Gcn(), TRAINING + "width=64 norm=batch"))
            .add(new Arm("GIN", new Gin(), TRAINING + "width=64 norm=batch"))
            .add(global)
            .add(global.with("CKGCN, 1 hop", "hops=1"))
            .add(global.with("CKGCN, softmax kernel", "kernel=softmax"))
            .add(attention)
            .addEnsemble("CKGCN and GPS, averaged", global, attention)
            .table());
  }
}
