package io.kindred.index;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.input.Uploads;
import io.kindred.index.match.EditPath;
import io.kindred.index.search.Relations;
import io.kindred.storage.PublicApi;
import java.time.Duration;

/** Compares two graphs or two models, without a collection. */
@PublicApi
public final class Comparisons {
  private Comparisons() {}

  /** The cheapest edits from one graph to another that can be found in the time. */
  public static EditDistance editDistance(Query from, Query to, EditCosts costs, Duration timeout) {
    return EditPath.between(from.asGraph(), to.asGraph(), costs, Deadline.after(timeout));
  }

  /** The verdict on two checkpoints, with its evidence. */
  public static Relation relation(Query first, Query second) {
    return Relations.between(sketch(first), sketch(second));
  }

  private static ModelSketch sketch(Query model) {
    return Uploads.withCheckpoint(model.asFile(), ModelSketch::of);
  }
}
