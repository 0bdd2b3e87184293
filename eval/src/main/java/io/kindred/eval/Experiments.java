package io.kindred.eval;

import java.util.ArrayList;
import java.util.List;

/** The experiments of {@code kindred eval experiment}. */
public final class Experiments {
  private Experiments() {}

  /** Every experiment, in the order listed to users. */
  public static List<Experiment> all() {
    List<Experiment> all = new ArrayList<>();
    return List.copyOf(all);
  }
}
