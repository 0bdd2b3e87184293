package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The cost matrix whose cheapest assignment bounds what is left of an edit distance from below.
 *
 * <p>Pairing two nodes costs their label change, the exact cost of their edges to assigned nodes,
 * and half the cost of turning one's open edge labels into the other's. That is the anchor-aware
 * branch match bound of "Accelerating Graph Similarity Search via Efficient GED Computation". A
 * cell never falls when another pair is assigned, which lets {@link DualAssignment} carry on from
 * its last solution. Cells are computed when read, so an assignment touches only its neighbours.
 */
final class BranchCosts {
  final EditSide rows = new EditSide();
  final EditSide columns = new EditSide();

  private final CostUnits costs;
  private final LabelTally tally = new LabelTally();
  private @Nullable PackedGraph tallied;
  private int size;

  /** Each pair's node cost, less what keeping its loops and anchored edges saves. */
  private long[] pairCost = {};

  private long savedPerOpenEdge;
  private long savedPerOpenLabel;

  BranchCosts(CostUnits costs) {
    this.costs = costs;
  }

  void reset(PackedGraph query, PackedGraph hit) {
    if (query != tallied) {
      tally.fit(query);
      tallied = query;
      // Without a tally, open edges are all taken to agree: weaker, and still a bound.
      savedPerOpenLabel = tally.fits() ? costs.edgeRelabel / 2 : 0;
      savedPerOpenEdge = (costs.edgeDelete + costs.edgeInsert) / 2 - savedPerOpenLabel;
    }
    size = costs.matrixSize(query.nodeCount(), hit.nodeCount());
    rows.reset(query, size, costs.edgeDelete, tally);
    columns.reset(hit, size, costs.edgeInsert, tally);
    if (pairCost.length < size * size) {
      pairCost = new long[size * size + size * size / 2];
    }
    for (int row = 0; row < size; row++) {
      resetRow(row);
    }
  }

  private void resetRow(int row) {
    int start = row * size;
    int blanks = start + columns.nodes;
    if (row >= rows.nodes) {
      Arrays.fill(pairCost, start, blanks, costs.nodeInsert);
      Arrays.fill(pairCost, blanks, start + size, 0);
      return;
    }
    int label = rows.graph.label(row);
    for (int column = 0; column < columns.nodes; column++) {
      pairCost[start + column] = columns.graph.label(column) == label ? 0 : costs.nodeRelabel;
    }
    Arrays.fill(pairCost, blanks, start + size, costs.nodeDelete);
    int loop = rows.graph.seekArc(row, row);
    if (loop < rows.graph.endArc(row) && rows.graph.neighbour(loop) == row) {
      for (int column = 0; column < columns.nodes; column++) {
        int otherLoop = columns.graph.seekArc(column, column);
        if (otherLoop < columns.graph.endArc(column)
            && columns.graph.neighbour(otherLoop) == column) {
          pairCost[start + column] -= saving(row, loop, column, otherLoop);
        }
      }
    }
  }

  int size() {
    return size;
  }

  long cell(int row, int column) {
    return pairCost[row * size + column]
        + rows.unmatchedCost[row]
        + columns.unmatchedCost[column]
        - savedPerOpenEdge * Math.min(rows.openDegree[row], columns.openDegree[column])
        - savedPerOpenLabel * Long.bitCount(rows.openLabels[row] & columns.openLabels[column]);
  }

  /** What pairing two nodes saves at best, over deleting one and inserting the other. */
  long gain(int row, int column) {
    return costs.nodeDelete
        + costs.nodeInsert
        + rows.unmatchedCost[row]
        + columns.unmatchedCost[column]
        - cell(row, column);
  }

  /** Assigns a pair, and returns what that adds to the distance for certain. */
  long assign(int row, int column) {
    long cost = pairCost[row * size + column] + rows.settledCost(row) + columns.settledCost(column);
    rows.setAssigned(row, true);
    columns.setAssigned(column, true);
    applySavings(row, column, -1);
    return cost;
  }

  /** Undoes the latest assignment. */
  void release(int row, int column) {
    applySavings(row, column, 1);
    rows.setAssigned(row, false);
    columns.setAssigned(column, false);
  }

  private void applySavings(int row, int column, int sign) {
    if (column >= columns.nodes || row >= rows.nodes) {
      return;
    }
    PackedGraph query = rows.graph;
    PackedGraph hit = columns.graph;
    for (int a = query.firstArc(row); a < query.endArc(row); a = bundleEnd(query, row, a)) {
      if (rows.assigned[query.neighbour(a)]) {
        continue;
      }
      for (int b = hit.firstArc(column); b < hit.endArc(column); b = bundleEnd(hit, column, b)) {
        if (!columns.assigned[hit.neighbour(b)]) {
          pairCost[query.neighbour(a) * size + hit.neighbour(b)] +=
              sign * saving(row, a, column, b);
        }
      }
    }
  }

  /** The end of the run of parallel arcs that starts at this one. */
  private static int bundleEnd(PackedGraph graph, int node, int arc) {
    int end = arc + 1;
    while (end < graph.endArc(node) && graph.neighbour(end) == graph.neighbour(arc)) {
      end++;
    }
    return end;
  }

  /** What pairing two bundles of parallel arcs saves over deleting one and inserting the other. */
  private long saving(int row, int queryArc, int column, int hitArc) {
    PackedGraph query = rows.graph;
    PackedGraph hit = columns.graph;
    int queryEnd = bundleEnd(query, row, queryArc);
    int hitEnd = bundleEnd(hit, column, hitArc);
    int queryIn = 0;
    int hitIn = 0;
    int equal = 0;
    for (int a = queryArc; a < queryEnd; a++) {
      queryIn += (query.code(a) & PackedGraph.IN) / PackedGraph.IN;
      for (int b = hitArc; b < hitEnd; b++) {
        equal += query.code(a) == hit.code(b) ? 1 : 0;
      }
    }
    for (int b = hitArc; b < hitEnd; b++) {
      hitIn += (hit.code(b) & PackedGraph.IN) / PackedGraph.IN;
    }
    int paired =
        Math.min(queryIn, hitIn) + Math.min(queryEnd - queryArc - queryIn, hitEnd - hitArc - hitIn);
    return paired * (costs.edgeDelete + costs.edgeInsert) - (paired - equal) * costs.edgeRelabel;
  }
}
