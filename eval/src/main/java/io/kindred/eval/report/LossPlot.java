package io.kindred.eval.report;

import io.kindred.embedders.train.Check;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Draws how a training run went. */
public final class LossPlot {
  private LossPlot() {}

  /**
   * The training loss and the validation error against the steps, as a PNG file; empty if this Java
   * has no fonts to draw with.
   *
   * @param loops the checks of each loop of the run, which are drawn one after another
   */
  public static Optional<byte[]> of(String title, List<List<Check>> loops) throws IOException {
    ResultTable table = new ResultTable(title, "curve", "step", "value");
    int before = 0;
    for (List<Check> checks : loops) {
      for (Check check : checks) {
        table.add("training loss", before + check.step(), check.loss());
        table.add("validation error", before + check.step(), check.error());
      }
      before += checks.stream().mapToInt(Check::step).max().orElse(0);
    }
    table.plot(new Plot("curve", "step", "value", Plot.Scale.LINEAR));
    return Charts.canDraw() ? Optional.of(Charts.of(table).get(0).png()) : Optional.empty();
  }
}
