package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.wire.Wire;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;

/** WIRE's task 2: the distance between two marked nodes, as a share of the number of nodes. */
public final class WireDistances implements Experiment {
  /** The paper's model. Every arm has the coordinates as inputs; only the rotations differ. */
  static final Arm PLAIN =
      new Arm(
          "eigenvectors, m=0",
          new Wire(),
          "structure=false host=transformer layers=4 heads=1 width=32 dropout=0.2 pooling=mean"
              + " head-layers=0 epochs=12 batch=64 rate=0.003 schedule=cosine decay=1e-4"
              + " patience=0 coordinates=eigenvectors absolute=10 frequency-scale=2 rotary=0");

  /** The paper's sizes. On fewer graphs, rotations mostly help to learn them by heart. */
  static RegressionData.Sizes sizes(Settings settings) {
    return settings.quick()
        ? RegressionData.Sizes.tenths(20)
        : new RegressionData.Sizes(10_000, 500, 1000);
  }

  @Override
  public String name() {
    return "wire-distances";
  }

  @Override
  public String description() {
    return "the distance between two marked nodes, by a transformer with and without rotations";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    RegressionData.Sizes sizes = sizes(settings);
    return List.of(
        new RegressionStudy(
                settings,
                "Marked distance",
                3,
                seed -> SyntheticGraphs.draw(SyntheticGraphs::markedDistance, sizes, seed))
            .add(PLAIN)
            .add(PLAIN.with("eigenvectors, m=5", "rotary=5"))
            .add(PLAIN.with("random walks, m=0", "coordinates=random-walk"))
            .add(PLAIN.with("random walks, m=5", "coordinates=random-walk rotary=5"))
            .table());
  }
}
