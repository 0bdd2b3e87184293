package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.mag.Mag;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;

/** Masked against unmasked attention: on ESOL, and on a count that only the edges decide. */
public final class MagEsol implements Experiment {
  private static final String TRAINING = "epochs=40 batch=32 rate=0.003 clip=0.5 patience=0 ";

  /** The model of all of MAG's experiments. */
  static final Arm MAGE =
      new Arm(
          "MAGE MSMP",
          new Mag(),
          TRAINING + "structure=false width=32 heads=4 tokens=edges blocks=MSMP");

  @Override
  public String name() {
    return "mag-esol";
  }

  @Override
  public String description() {
    return "masked attention over edges and nodes against a GCN, on ESOL and on counting paths";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Arm gcn =
        new Arm(
            "GCN, mean readout",
            new Gcn(),
            TRAINING + "structure=false layers=4 norm=batch pooling=mean");
    RegressionStudy esol =
        new RegressionStudy(settings, "ESOL", 2, seed -> MoleculeData.esol(settings, seed))
            .add(MAGE)
            .add(MAGE.with("MAGE SSSP", "blocks=SSSP"))
            .add(MAGE.with("MAGN MSMP", "tokens=nodes"))
            .add(gcn)
            .add(gcn.with("GCN, sum readout", "pooling=sum"));
    RegressionData.Sizes sizes = RegressionData.Sizes.tenths(settings.quick() ? 20 : 800);
    Arm masked = MAGE.with("MAGE MMP", "blocks=MMP structure=true epochs=10");
    RegressionStudy paths =
        new RegressionStudy(
                settings,
                "Paths a-b-c in trees",
                1,
                seed -> SyntheticGraphs.draw(SyntheticGraphs::labelledPaths, sizes, seed))
            .add(masked)
            .add(masked.with("MAGE SSP", "blocks=SSP"))
            .add(masked.with("MAGN MMP", "tokens=nodes"))
            .add(masked.with("MAGN SSP", "tokens=nodes blocks=SSP"));
    return List.of(esol.table(), paths.table());
  }
}
