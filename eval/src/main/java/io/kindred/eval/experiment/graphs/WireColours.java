package io.kindred.eval.experiment.graphs;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;

/** WIRE's task 1: the largest one-colour component of a grid, as a share of its nodes. */
public final class WireColours implements Experiment {
  @Override
  public String name() {
    return "wire-colours";
  }

  @Override
  public String description() {
    return "the largest one-colour component of a grid, by a transformer with and without rotations";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    RegressionData.Sizes sizes = WireDistances.sizes(settings);
    Arm plain = WireDistances.PLAIN.with(WireDistances.PLAIN.name(), "epochs=10 batch=32");
    return List.of(
        new RegressionStudy(
                settings,
                "Largest colour",
                3,
                seed -> SyntheticGraphs.draw(SyntheticGraphs::largestColour, sizes, seed))
            .add(plain)
            .add(plain.with("eigenvectors, m=10", "rotary=10"))
            .table());
  }
}
