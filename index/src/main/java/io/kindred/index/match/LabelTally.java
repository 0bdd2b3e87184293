package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Packs a multiset of arc codes into one word, in unary, so that the size of an intersection is the
 * bit count of an AND. Each code gets as many bits as any query node has arcs of it; codes that the
 * query lacks can be in no intersection, and get none.
 */
final class LabelTally {
  private long[] fields = {};
  private boolean fits = true;

  /** Lays out the word for this query. */
  void fit(PackedGraph query) {
    Map<Integer, Integer> widths = new TreeMap<>();
    for (int node = 0; node < query.nodeCount(); node++) {
      Map<Integer, Integer> counts = new HashMap<>();
      for (int arc = query.firstArc(node); arc < query.endArc(node); arc++) {
        counts.merge(query.code(arc), 1, Integer::sum);
      }
      counts.forEach((code, count) -> widths.merge(code, count, Math::max));
    }
    fits = widths.values().stream().mapToInt(width -> width).sum() < Long.SIZE;
    fields = new long[fits && !widths.isEmpty() ? Collections.max(widths.keySet()) + 1 : 0];
    int shift = 0;
    for (int code = 0; code < fields.length; code++) {
      int width = widths.getOrDefault(code, 0);
      fields[code] = ((1L << width) - 1) << shift;
      shift += width;
    }
  }

  /** False if the query needs more than a word; every tally is then empty. */
  boolean fits() {
    return fits;
  }

  long add(long tally, int code) {
    long field = code < fields.length ? fields[code] : 0;
    return tally | ((tally + Long.lowestOneBit(field)) & field);
  }
}
