package io.kindred.index.match;

import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * The exact edit distance from one query to one stored graph after another, by depth-first branch
 * and bound over node mappings. Distances are in {@link CostUnits}.
 *
 * <p>The bound is a {@link DualAssignment} of {@link BranchCosts}. Its reduced costs discard most
 * children unseen, and pick the query node with the fewest ways left to go next. Time is
 * exponential in the distance at worst; space is quadratic in the nodes. Not thread-safe.
 */
public final class EditSearch {
  /** The largest matrix side searched: 32 MB of cells, and as many frames of the stack. */
  public static final int MAX_SIZE = 2048;

  private final GraphPair pair;
  private final CostUnits units;
  private final BranchCosts costs;
  private final DualAssignment assignment;
  private final int[] current;
  private final int[] best;

  /** For each column, the lowest column that can stand in for it. */
  private int[] twinClass = {};

  /** The children still to try at each depth, as {@code reduced cost, column} pairs. */
  private long[] children = {};

  private Effort effort = new Effort(Deadline.NONE);
  private long limit;
  private long enough;
  private long lower;
  private long upper;
  private boolean gaveUp;

  public EditSearch(Graph query, CostUnits units) {
    this.units = units;
    pair = new GraphPair(query);
    costs = new BranchCosts(units);
    assignment = new DualAssignment(costs);
    current = new int[query.nodeCount()];
    best = new int[query.nodeCount()];
  }

  /** Whether graphs of these sizes are small enough; else every answer is undecided. */
  public static boolean canSearch(int queryNodes, int hitNodes, CostUnits units) {
    return units.matrixSize(queryNodes, hitNodes) <= MAX_SIZE;
  }

  /** Turns to the graph stored at {@code offset}. */
  public EditSearch load(byte[] stored, int offset) {
    pair.load(stored, offset);
    lower = units.nodeBound(current.length, pair.stored().nodeCount(), Integer.MAX_VALUE);
    upper = CostUnits.UNLIMITED;
    return this;
  }

  /** What the distance is known to reach. */
  public long lower() {
    return lower;
  }

  /** The cost of the best mapping found, or {@link CostUnits#UNLIMITED}. */
  public long upper() {
    return upper;
  }

  /** The best mapping found: the stored graph's node for each query node, or -1 if deleted. */
  public int[] mapping() {
    return best.clone();
  }

  /** Finds some mapping without backtracking, which sets {@link #upper} unless effort runs out. */
  public void estimate(Effort effort) {
    run(CostUnits.UNLIMITED, CostUnits.UNLIMITED, effort);
  }

  /**
   * Whether the distance is within the limit. If so, {@link #upper} is the distance.
   *
   * @param known a bound that the distance is known to reach
   */
  public Decision within(long known, long limit, Effort effort) {
    lower = Math.max(lower, known);
    // Wide limits prune badly, so the limit rises by rounds; the last round dwarfs the others.
    long stride = 2 * units.stride();
    while (lower <= limit && lower < upper) {
      long round = Math.min(Math.min(limit, upper - CostUnits.GRAIN), lower + stride);
      if (!run(round, lower, effort)) {
        return Decision.UNDECIDED;
      }
      lower = upper <= round ? upper : Math.max(lower, round + CostUnits.GRAIN);
      stride += units.stride() / 4 * CostUnits.GRAIN;
    }
    return upper <= limit ? Decision.YES : Decision.NO;
  }

  /** Seeks the best mapping within the limit, content with one that costs {@code enough}. */
  private boolean run(long limit, long enough, Effort effort) {
    int size = units.matrixSize(pair.query().nodeCount(), pair.stored().nodeCount());
    if (size > MAX_SIZE || !effort.spend((long) size * size)) {
      return false;
    }
    this.limit = limit;
    this.enough = enough;
    this.effort = effort;
    gaveUp = false;
    costs.reset(pair.query(), pair.stored());
    assignment.reset();
    // Solved a little past the limit, the bound spares a caller who comes back with a higher one.
    long bound = assignment.solve(limit + 2 * units.stride());
    lower = Math.max(lower, CostUnits.roundUp(bound));
    if (bound <= limit) {
      findTwins();
      descend(0, 0, bound, 0);
    }
    return !gaveUp;
  }

  private void descend(int depth, long settled, long bound, int firstChild) {
    if (depth == current.length) {
      // Only insertions remain, and for those the bound is exact.
      upper = bound;
      limit = bound <= enough ? -1 : bound - CostUnits.GRAIN;
      System.arraycopy(current, 0, best, 0, current.length);
      return;
    }
    int row = mostConstrainedRow(limit - bound);
    int endChild = listChildren(row, limit - bound, firstChild);
    for (int child = firstChild; child < endChild && bound + children[child] <= limit; child += 2) {
      if (!effort.spend(8L * assignment.open)) {
        gaveUp = true;
        limit = -1;
        return;
      }
      int column = (int) children[child + 1];
      current[row] = column < costs.columns.nodes ? column : -1;
      long nowSettled = settled + costs.assign(row, column);
      assignment.push(row, column);
      long childBound = nowSettled + assignment.solve(limit - nowSettled);
      if (childBound <= limit) {
        descend(depth + 1, nowSettled, childBound, endChild);
      }
      assignment.pop();
      costs.release(row, column);
    }
  }

  /** Among the query nodes beside the assigned ones, that with the least room to choose. */
  private int mostConstrainedRow(long slack) {
    long room = Math.min(slack, 8 * units.stride());
    boolean anyAnchored = false;
    for (int i = 0; i < assignment.open && !anyAnchored; i++) {
      int row = assignment.rows[i];
      anyAnchored = row < costs.rows.nodes && costs.rows.anchoredDegree(row) > 0;
    }
    int bestRow = -1;
    double bestScore = Double.POSITIVE_INFINITY;
    for (int i = 0; i < assignment.open; i++) {
      int row = assignment.rows[i];
      if (row >= costs.rows.nodes || (anyAnchored && costs.rows.anchoredDegree(row) == 0)) {
        continue;
      }
      long choices = 0;
      for (int j = 0; j < assignment.open; j++) {
        choices += Math.max(0, room + 1 - assignment.reducedCost(row, assignment.columns[j]));
      }
      // A node with open edges tells its neighbours more; a leaf tells them nothing.
      double score = choices / (0.25 + costs.rows.openDegree[row]);
      if (score < bestScore) {
        bestScore = score;
        bestRow = row;
      }
    }
    return bestRow;
  }

  /** Lists the columns worth trying, cheapest first and one of each twin class. Returns the end. */
  private int listChildren(int row, long slack, int first) {
    if (children.length < first + 2 * assignment.open) {
      children = Arrays.copyOf(children, 2 * (first + 2 * assignment.open));
    }
    int solved = assignment.columnOf(row);
    children[first] = 0;
    children[first + 1] = solved;
    int end = first + 2;
    for (int i = 0; i < assignment.open; i++) {
      int column = assignment.columns[i];
      long reduced = assignment.reducedCost(row, column);
      if (reduced > slack || listsTwinOf(column, first, end)) {
        continue;
      }
      int slot = end;
      for (; children[slot - 2] > reduced; slot -= 2) {
        children[slot] = children[slot - 2];
        children[slot + 1] = children[slot - 1];
      }
      children[slot] = reduced;
      children[slot + 1] = column;
      end += 2;
    }
    return end;
  }

  private boolean listsTwinOf(int column, int first, int end) {
    for (int child = first; child < end; child += 2) {
      if (twinClass[(int) children[child + 1]] == twinClass[column]) {
        return true;
      }
    }
    return false;
  }

  private void findTwins() {
    PackedGraph hit = pair.stored();
    if (twinClass.length < costs.size()) {
      twinClass = new int[2 * costs.size()];
    }
    Twins.findEarlier(hit, twinClass);
    for (int column = 0; column < hit.nodeCount(); column++) {
      twinClass[column] = twinClass[column] < 0 ? column : twinClass[twinClass[column]];
    }
    Arrays.fill(twinClass, hit.nodeCount(), costs.size(), hit.nodeCount());
  }
}
