package io.kindred.eval;

import io.kindred.eval.kan.KanInrExperiment;
import io.kindred.eval.kan.ShapKanExperiment;
import io.kindred.eval.kan.WsKanExperiment;
import java.util.ArrayList;
import java.util.List;

/** The experiments of {@code kindred eval experiment}. */
public final class Experiments {
  private Experiments() {}

  /** Every experiment, in the order listed to users. */
  public static List<Experiment> all() {
    List<Experiment> all = new ArrayList<>();
    all.add(new ShapKanExperiment());
    all.add(new WsKanExperiment());
    all.add(new KanInrExperiment());
    return List.copyOf(all);
  }
}
