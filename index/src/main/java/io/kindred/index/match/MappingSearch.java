package io.kindred.index.match;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a cheap node mapping by local search, and proves nothing. A try grows a patch greedily
 * from a random pair of like nodes, keeps what it can of the best mapping so far, and fills in the
 * rest greedily. It costs about as much as one node of {@link EditSearch}'s tree. The result
 * depends only on the graphs and the number of tries. Not thread-safe.
 */
public final class MappingSearch {
  private static final int ROUNDS = 3;

  /** One pair in this many of the best mapping is dropped, and found anew. */
  private static final int DROP_ONE_IN = 12;

  private final GraphPair pair;
  private final CostUnits units;
  private final BranchCosts costs;
  private final int rows;
  private int columns;
  private SplittableRandom random = new SplittableRandom(0);

  /** For each pair of nodes, the radius up to which their neighbourhoods are the same. */
  private byte[] likeness = {};

  /** The pairs beside the assigned ones, as {@code row * columns + column}. */
  private int[] frontier = new int[64];

  private int frontierSize;

  /** The rows in the order of their assignment, and the column of each. */
  private int[] order = {};

  private int[] columnOf = {};
  private int assigned;
  private long cost;
  private int[] best = {};
  private long upper;

  public MappingSearch(Graph query, CostUnits units) {
    this.units = units;
    pair = new GraphPair(query);
    costs = new BranchCosts(units);
    rows = query.nodeCount();
  }

  /**
   * Goes on from a mapping, if there is one, and returns the cost of the best that it finds: {@link
   * CostUnits#UNLIMITED} if the graphs are too large, or the effort ran out at once.
   */
  public long improve(byte[] stored, int offset, int @Nullable [] start, int tries, Effort effort) {
    columns = pair.load(stored, offset).stored().nodeCount();
    upper = CostUnits.UNLIMITED;
    if (!EditSearch.canSearch(rows, columns, units)) {
      return upper;
    }
    costs.reset(pair.query(), pair.stored());
    random = new SplittableRandom(tries);
    order = new int[costs.size()];
    columnOf = new int[costs.size()];
    best = new int[rows];
    Arrays.fill(best, -1);
    compareNeighbourhoods();
    if (start != null) {
      keep(start, false);
      finish();
    }
    long steps =
        (long) rows * columns
            + (long) pair.query().arcCount() * pair.stored().arcCount() / (rows + 1);
    for (int i = 0; i < tries && upper > 0 && effort.spend(steps); i++) {
      if (upper < CostUnits.UNLIMITED && rows > 0 && columns > 0) {
        seed();
        grow(1 + random.nextInt(rows));
        keep(best, true);
      }
      grow(rows);
      finish();
    }
    return upper;
  }

  /** The stored graph's node for each query node, or -1 if deleted. */
  public int[] mapping() {
    return best.clone();
  }

  private void compareNeighbourhoods() {
    likeness = new byte[rows * columns];
    int[] ofRows = IntStream.range(0, rows).map(pair.query()::label).toArray();
    int[] ofColumns = IntStream.range(0, columns).map(pair.stored()::label).toArray();
    for (int round = 0; round < ROUNDS; round++) {
      ofRows = refine(pair.query(), ofRows);
      ofColumns = refine(pair.stored(), ofColumns);
      for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
          if (ofRows[row] == ofColumns[column]) {
            likeness[row * columns + column]++;
          }
        }
      }
    }
  }

  private static int[] refine(PackedGraph graph, int[] colours) {
    int[] next = new int[colours.length];
    for (int node = 0; node < next.length; node++) {
      long sum = colours[node];
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        sum += SplitMix64.at(colours[graph.neighbour(arc)], graph.code(arc));
      }
      next[node] = (int) SplitMix64.mix(sum);
    }
    return next;
  }

  /** A little noise breaks ties another way on each try. */
  private long merit(int row, int column) {
    long noise = random.nextInt(8);
    return 8 * costs.gain(row, column)
        + (3L * likeness[row * columns + column] + noise) * units.stride();
  }

  private void seed() {
    int row = random.nextInt(rows);
    int chosen = -1;
    long highest = Long.MIN_VALUE;
    for (int column = 0; column < columns; column++) {
      long merit = merit(row, column) + random.nextInt(8) * units.stride();
      if (column != best[row] && merit > highest) {
        highest = merit;
        chosen = column;
      }
    }
    if (chosen >= 0) {
      assign(row, chosen);
    }
  }

  private void keep(int[] mapping, boolean dropSome) {
    for (int row = 0; row < rows; row++) {
      if (mapping[row] >= 0
          && isOpen(row, mapping[row])
          && !(dropSome && isDropped(row, mapping))) {
        assign(row, mapping[row]);
      }
    }
  }

  /** A pair that keeps no edge holds two nodes that may have a better use. */
  private boolean isDropped(int row, int[] mapping) {
    PackedGraph query = pair.query();
    for (int arc = query.firstArc(row); arc < query.endArc(row); arc++) {
      int image = mapping[query.neighbour(arc)];
      if (image >= 0 && pair.stored().hasArc(mapping[row], image, 0, 0)) {
        return random.nextInt(DROP_ONE_IN) == 0;
      }
    }
    return true;
  }

  private void grow(int most) {
    for (int added = 0; added < most && assigned < Math.min(rows, columns); added++) {
      int next = bestOfFrontier();
      if (next < 0) {
        next = bestOfAll();
      }
      if (next < 0) {
        return;
      }
      assign(next / columns, next % columns);
    }
  }

  private int bestOfFrontier() {
    int chosen = -1;
    long highest = Long.MIN_VALUE;
    int kept = 0;
    for (int i = 0; i < frontierSize; i++) {
      int row = frontier[i] / columns;
      int column = frontier[i] - row * columns;
      if (isOpen(row, column)) {
        frontier[kept++] = frontier[i];
        long merit = merit(row, column);
        if (merit > highest) {
          highest = merit;
          chosen = frontier[i];
        }
      }
    }
    frontierSize = kept;
    return chosen;
  }

  private int bestOfAll() {
    int chosen = -1;
    long highest = Long.MIN_VALUE;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns && !costs.rows.assigned[row]; column++) {
        if (!costs.columns.assigned[column] && costs.gain(row, column) >= 0) {
          long merit = merit(row, column);
          if (merit > highest) {
            highest = merit;
            chosen = row * columns + column;
          }
        }
      }
    }
    return chosen;
  }

  private boolean isOpen(int row, int column) {
    return !costs.rows.assigned[row] && !costs.columns.assigned[column];
  }

  private void assign(int row, int column) {
    cost += costs.assign(row, column);
    order[assigned++] = row;
    columnOf[row] = column;
    if (row >= rows || column >= columns) {
      return;
    }
    PackedGraph query = pair.query();
    PackedGraph hit = pair.stored();
    for (int a = query.firstArc(row); a < query.endArc(row); a++) {
      for (int b = hit.firstArc(column); b < hit.endArc(column); b++) {
        if (isOpen(query.neighbour(a), hit.neighbour(b))) {
          frontier = ArrayUtil.grow(frontier, frontierSize + 1);
          frontier[frontierSize++] = query.neighbour(a) * columns + hit.neighbour(b);
        }
      }
    }
  }

  /** Deletes and inserts what is left, notes the mapping if it is no worse, and undoes it. */
  private void finish() {
    // Blanks come last among both rows and columns, so the first open row meets the last column.
    for (int row = 0, column = costs.size() - 1; row < costs.size(); row++) {
      if (!costs.rows.assigned[row]) {
        while (costs.columns.assigned[column]) {
          column--;
        }
        assign(row, column);
      }
    }
    if (cost <= upper) {
      upper = cost;
      Arrays.setAll(best, row -> columnOf[row] < columns ? columnOf[row] : -1);
    }
    while (assigned > 0) {
      int row = order[--assigned];
      costs.release(row, columnOf[row]);
    }
    cost = 0;
    frontierSize = 0;
  }
}
