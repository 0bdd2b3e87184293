package io.kindred.server.page;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Contents;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Query;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.search.Relations;
import io.kindred.index.search.ResolvedQuery;
import java.util.ArrayList;
import java.util.List;

/** The lineage scores among a few models, from which the page draws their family tree. */
final class Family {
  private Family() {}

  /**
   * Compares each model with those before it. Row i of the answer has i scores. Once the deadline
   * has passed, the remaining rows are left out.
   */
  static List<List<Double>> scores(Contents contents, List<String> ids, Deadline deadline) {
    List<ModelSketch> earlier = new ArrayList<>();
    List<List<Double>> rows = new ArrayList<>();
    for (String id : ids) {
      if (!(contents.subjectOf(Query.id(id)) instanceof ResolvedQuery.OfModel model)) {
        throw new InvalidRequestException("only models have a family; this collection has graphs");
      }
      ModelSketch sketch = model.sketch().get();
      List<Double> row = new ArrayList<>();
      for (ModelSketch other : earlier) {
        if (deadline.hasPassed()) {
          return rows;
        }
        row.add(Relations.between(sketch, other).score());
      }
      rows.add(row);
      earlier.add(sketch);
    }
    return rows;
  }
}
