package io.kindred.index.match;

import static java.util.Objects.requireNonNull;

import io.kindred.index.EditCosts;
import io.kindred.index.EditCosts.Operation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * Edit costs as whole numbers, so that sums and ties are exact. Every cost is an even number of
 * units, because bounds split an edge's cost between its two ends.
 */
public final class CostUnits {
  /** Every distance is a multiple of this many units. */
  public static final long GRAIN = 2;

  /** More than any distance, and safe to add to. */
  public static final long UNLIMITED = Long.MAX_VALUE / 4;

  private static final int DIGITS = 12;

  final long nodeInsert;
  final long nodeDelete;
  final long nodeRelabel;
  final long edgeInsert;
  final long edgeDelete;

  /** At most a deletion plus an insertion, which can always stand in for it. */
  final long edgeRelabel;

  private final BigDecimal grain;

  public CostUnits(EditCosts costs) {
    Map<Operation, BigDecimal> decimals = new EnumMap<>(Operation.class);
    for (Operation operation : Operation.values()) {
      decimals.put(operation, BigDecimal.valueOf(costs.of(operation)));
    }
    BigDecimal largest = Collections.max(decimals.values());
    int scale = DIGITS - (largest.precision() - largest.scale());
    decimals.replaceAll((operation, cost) -> cost.setScale(scale, RoundingMode.HALF_EVEN));
    BigInteger divisor =
        decimals.values().stream()
            .map(BigDecimal::unscaledValue)
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .max(BigInteger.ONE);
    grain = new BigDecimal(divisor, scale).stripTrailingZeros();
    nodeInsert = atMost(requireNonNull(decimals.get(Operation.NODE_INSERT)));
    nodeDelete = atMost(requireNonNull(decimals.get(Operation.NODE_DELETE)));
    nodeRelabel = atMost(requireNonNull(decimals.get(Operation.NODE_RELABEL)));
    edgeInsert = atMost(requireNonNull(decimals.get(Operation.EDGE_INSERT)));
    edgeDelete = atMost(requireNonNull(decimals.get(Operation.EDGE_DELETE)));
    edgeRelabel =
        Math.min(
            atMost(requireNonNull(decimals.get(Operation.EDGE_RELABEL))), edgeInsert + edgeDelete);
  }

  /** The largest possible distance, in units, that is within this one. */
  public long atMost(double distance) {
    return Double.isInfinite(distance) ? UNLIMITED : atMost(BigDecimal.valueOf(distance));
  }

  private long atMost(BigDecimal distance) {
    BigDecimal grains = distance.divide(grain, 0, RoundingMode.FLOOR);
    return grains.min(BigDecimal.valueOf(UNLIMITED / GRAIN)).longValue() * GRAIN;
  }

  /** A bound in units raised to the next possible distance. */
  public static long roundUp(long units) {
    return units + (units & 1);
  }

  public double toDistance(long units) {
    return grain.multiply(BigDecimal.valueOf(units / GRAIN)).doubleValue();
  }

  /** How far to raise a limit between rounds of a search: about one ordinary edit. */
  public long stride() {
    long mean = (nodeInsert + nodeDelete + edgeInsert + edgeDelete) / 4;
    return Math.max(GRAIN, mean / GRAIN * GRAIN);
  }

  /** The least cost of turning one multiset of node labels into another. */
  public long nodeBound(int queryNodes, int hitNodes, int sharedLabels) {
    int paired = Math.min(queryNodes, hitNodes);
    return (queryNodes - paired) * nodeDelete
        + (hitNodes - paired) * nodeInsert
        + Math.max(0, paired - sharedLabels) * cheapestNodeChange();
  }

  /** The least cost of turning one multiset of edge labels into another. */
  public long edgeBound(int queryEdges, int hitEdges, int sharedLabels) {
    int paired = Math.min(queryEdges, hitEdges);
    return (queryEdges - paired) * edgeDelete
        + (hitEdges - paired) * edgeInsert
        + Math.max(0, paired - sharedLabels) * edgeRelabel;
  }

  /** The least share of the distance borne by a node whose label or edge labels change. */
  public long cheapestBranchChange() {
    long edge = Math.min(edgeRelabel, Math.min(edgeInsert, edgeDelete));
    return Math.min(cheapestNodeChange(), edge / 2);
  }

  private long cheapestNodeChange() {
    return Math.min(nodeRelabel, nodeInsert + nodeDelete);
  }

  /** The side of the assignment matrix for graphs of these sizes. */
  int matrixSize(int queryNodes, int hitNodes) {
    // Deleting one node and inserting another pays only if relabelling costs more than both.
    boolean neverBoth = nodeRelabel <= nodeDelete + nodeInsert;
    return neverBoth ? Math.max(queryNodes, hitNodes) : queryNodes + hitNodes;
  }
}
