package io.kindred.server.page;

import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.origin.NamedSketch;
import io.kindred.embedders.lineage.origin.Pedigree;
import io.kindred.index.Contents;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Query;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.search.ResolvedQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The scores and the evident descents among a few models, from which the page draws their tree. */
final class Family {
  private Family() {}

  /**
   * Compares each model with those before it. Row i of the scores has i of them. Once the deadline
   * has passed, the remaining models are left out.
   */
  static Object of(Contents contents, List<String> ids, Deadline deadline) {
    List<NamedSketch> members = new ArrayList<>();
    List<List<Kinship>> rows = new ArrayList<>();
    for (String id : ids) {
      if (!(contents.subjectOf(Query.id(id)) instanceof ResolvedQuery.OfModel model)) {
        throw new InvalidRequestException("only models have a family; this collection has graphs");
      }
      ModelSketch sketch = model.sketch().get();
      List<Kinship> row =
          members.stream()
              .takeWhile(any -> !deadline.hasPassed())
              .map(other -> Lineage.compare(sketch, other.sketch()))
              .toList();
      if (row.size() < members.size()) {
        break;
      }
      rows.add(row);
      members.add(new NamedSketch(id, sketch));
    }
    return JsonText.object(
        "scores",
        rows.stream().map(row -> row.stream().map(Kinship::score).toList()).toList(),
        "descents",
        Pedigree.of(members, rows).stream().map(Family::descent).toList());
  }

  private static Object descent(Pedigree.Edge edge) {
    Map<String, @Nullable Object> reply =
        JsonText.object("child", edge.child(), "parent", edge.parent().id());
    reply.put("share", edge.parent().share());
    reply.put("evidence", edge.parent().evidence());
    return reply;
  }
}
