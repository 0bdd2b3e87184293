package io.kindred.server.page;

import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.Mode;
import io.kindred.index.match.EditScript;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;

/** A query and a hit, each marked with what the hit's node mapping says of it. */
final class Match {
  final MarkedGraph query;
  final MarkedGraph hit;

  Match(Graph query, Graph hit) {
    this.query = new MarkedGraph(query);
    this.hit = new MarkedGraph(hit);
  }

  /** Whether the mapping can be one between these graphs: an item may be replaced at any time. */
  boolean fits(int[] mapping) {
    int[] images = Arrays.stream(mapping).filter(image -> image != -1).toArray();
    return mapping.length == query.graph.nodeCount()
        && Arrays.stream(images).allMatch(image -> image >= 0 && image < hit.graph.nodeCount())
        && Arrays.stream(images).distinct().count() == images.length;
  }

  /**
   * Marks the part that is contained, or the edits.
   *
   * @param mapping the hit's node for each query node, or -1; it must {@link #fits fit}
   */
  void mark(Mode mode, int[] mapping) {
    if (mode == Mode.CONTAINS || mode == Mode.SAME) {
      markPart(hit, query.graph, mapping);
    } else if (mode == Mode.INSIDE) {
      markPart(query, hit.graph, inverse(mapping));
    } else if (mode == Mode.EDIT) {
      EditScript.of(query.graph, hit.graph, mapping, EditCosts.UNIT).forEach(this::markEdit);
    }
  }

  private int[] inverse(int[] mapping) {
    int[] inverse = new int[hit.graph.nodeCount()];
    Arrays.fill(inverse, -1);
    for (int node = 0; node < mapping.length; node++) {
      if (mapping[node] >= 0) {
        inverse[mapping[node]] = node;
      }
    }
    return inverse;
  }

  private void markPart(MarkedGraph whole, Graph part, int[] images) {
    Arrays.stream(images).filter(i -> i >= 0).forEach(i -> whole.nodes.put(i, Mark.MATCHED));
    for (int edge = 0; edge < part.edgeCount(); edge++) {
      List<Integer> ends = List.of(images[part.source(edge)], images[part.target(edge)]);
      if (!ends.contains(-1)) {
        whole.markEdge(ends, part.edgeLabel(edge), isDirected(), Mark.MATCHED);
      }
    }
  }

  private void markEdit(Edit edit) {
    Mark mark = Mark.CHANGED;
    if (edit.queryNodes().isEmpty()) {
      mark = Mark.ADDED;
    } else if (edit.hitNodes().isEmpty()) {
      mark = Mark.REMOVED;
    }
    markPlace(query, edit.queryNodes(), edit.from(), mark);
    markPlace(hit, edit.hitNodes(), edit.to(), mark);
  }

  private void markPlace(MarkedGraph side, List<Integer> place, String label, Mark mark) {
    if (place.size() == 1) {
      side.nodes.put(place.get(0), mark);
    } else if (place.size() == 2) {
      side.markEdge(place, label, isDirected(), mark);
    }
  }

  private boolean isDirected() {
    return query.graph.isDirected() && hit.graph.isDirected();
  }
}
