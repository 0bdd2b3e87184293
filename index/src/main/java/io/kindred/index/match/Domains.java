package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.text.Limits;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.lucene.util.ArrayUtil;

/**
 * The host nodes that each step of a plan may still take, in rising order. A search narrows them,
 * asks which steps did so, and undoes that. All lists lie in one stack. Not thread-safe.
 */
final class Domains {
  /** The most numbers in the stack, and twice the most words of bits: a 16th of the heap. */
  private static final int ROOM = 8 * Limits.GRAPH_ELEMENTS;

  /**
   * A change is the step, its earlier range and its earlier change, and the step that caused it.
   */
  private static final int CHANGE_SIZE = 5;

  private int[] stack = {};
  private int top;
  private int[] from = {};
  private int[] to = {};
  private int[] lastChange = {};
  private int[] changes = {};
  private int changesEnd;

  /** Each step's candidates before any narrowing. */
  private long[] bits = {};

  private int words;

  /** Empties every domain, or returns false if so many would not fit. */
  boolean reset(int steps, int hostNodes) {
    words = (hostNodes + Long.SIZE - 1) / Long.SIZE;
    if ((long) steps * words > ROOM / 2) {
      return false;
    }
    if (from.length < steps) {
      from = new int[2 * steps];
      to = new int[2 * steps];
      lastChange = new int[2 * steps];
    }
    bits = ArrayUtil.growNoCopy(bits, steps * words);
    Arrays.fill(bits, 0, steps * words, 0);
    Arrays.fill(lastChange, -1);
    top = 0;
    changesEnd = 0;
    return true;
  }

  boolean isFull() {
    return top > ROOM;
  }

  /** Gives a step its first candidates. */
  void set(int step, int[] nodes, int count) {
    stack = ArrayUtil.grow(stack, top + count);
    from[step] = top;
    for (int i = 0; i < count; i++) {
      stack[top++] = nodes[i];
      bits[step * words + (nodes[i] >>> 6)] |= 1L << nodes[i];
    }
    to[step] = top;
  }

  /** Before any narrowing, keeps only these of a step's candidates, for good. */
  void keep(int step, int[] nodes, int count) {
    for (int i = from[step]; i < to[step]; i++) {
      bits[step * words + (stack[i] >>> 6)] = 0;
    }
    int end = top;
    top = from[step];
    set(step, nodes, count);
    top = end;
  }

  int from(int step) {
    return from[step];
  }

  int to(int step) {
    return to[step];
  }

  int size(int step) {
    return to[step] - from[step];
  }

  /** The node at a place between {@link #from} and {@link #to}. */
  int at(int place) {
    return stack[place];
  }

  boolean contains(int step, int node) {
    return (bits[step * words + (node >>> 6)] & 1L << node) != 0
        && (lastChange[step] < 0 || Arrays.binarySearch(stack, from[step], to[step], node) >= 0);
  }

  /** Leaves a step only the node at this place, by its own choice. */
  void fix(int step, int place) {
    change(step, place, place + 1, step);
  }

  /** Leaves a step only the nodes above the image of {@code cause}. */
  void keepAbove(int step, int cause, int image) {
    int found = Arrays.binarySearch(stack, from[step], to[step], image);
    int first = found >= 0 ? found + 1 : -found - 1;
    if (first > from[step]) {
      change(step, first, to[step], cause);
    }
  }

  /**
   * Narrows the step at the far end of a pattern arc to the nodes that the arc can reach from the
   * image of {@code cause}, its near end. Returns the number of nodes looked at.
   */
  int keepAdjacent(MatchPlan plan, int arc, int cause, PackedGraph host, int image) {
    int step = plan.stepAlong(arc);
    int start = top;
    int work = Math.min(4 * size(step), host.degree(image));
    stack = ArrayUtil.grow(stack, top + size(step));
    if (work < host.degree(image)) {
      for (int place = from[step]; place < to[step]; place++) {
        if (plan.hasArc(cause, arc, host, image, stack[place])) {
          stack[top++] = stack[place];
        }
      }
    } else {
      for (int i = host.firstArc(image), end = host.endArc(image); i < end; i++) {
        int node = host.neighbour(i);
        if (contains(step, node)
            && plan.arcFits(cause, arc, host, image, i)
            && (top == start || stack[top - 1] != node)) {
          stack[top++] = node;
        }
      }
    }
    // Losing just the image is no news, and would make every step of a clique a cause.
    int lost = size(step) - (top - start);
    boolean lostImage = lost == 1 && Arrays.binarySearch(stack, start, top, image) < 0;
    if (lost == 0 || (lostImage && contains(step, image))) {
      top = start;
    } else {
      change(step, start, top, cause);
    }
    return work;
  }

  /** Narrows a step to the nodes that have no arc to the image of {@code cause}. */
  void keepApart(int step, int cause, PackedGraph host, int image) {
    int start = top;
    stack = ArrayUtil.grow(stack, top + size(step));
    for (int place = from[step]; place < to[step]; place++) {
      if (!host.hasArc(image, stack[place], 0, 0)) {
        stack[top++] = stack[place];
      }
    }
    if (top - start == size(step)) {
      top = start;
    } else {
      change(step, start, top, cause);
    }
  }

  private void change(int step, int newFrom, int newTo, int cause) {
    changes = ArrayUtil.grow(changes, changesEnd + CHANGE_SIZE);
    changes[changesEnd] = step;
    changes[changesEnd + 1] = from[step];
    changes[changesEnd + 2] = to[step];
    changes[changesEnd + 3] = lastChange[step];
    changes[changesEnd + 4] = cause;
    lastChange[step] = changesEnd;
    changesEnd += CHANGE_SIZE;
    from[step] = newFrom;
    to[step] = newTo;
  }

  /** Adds the steps whose images account for all that this step has lost. */
  void addCauses(int step, BitSet causes) {
    for (int change = lastChange[step]; change >= 0; change = changes[change + 3]) {
      causes.set(changes[change + 4]);
      if (changes[change + 4] == step) {
        return;
      }
    }
  }

  /** A moment to return to. */
  long mark() {
    return (long) top << 32 | changesEnd;
  }

  void undo(long mark) {
    top = (int) (mark >>> 32);
    while (changesEnd > (int) mark) {
      changesEnd -= CHANGE_SIZE;
      int step = changes[changesEnd];
      from[step] = changes[changesEnd + 1];
      to[step] = changes[changesEnd + 2];
      lastChange[step] = changes[changesEnd + 3];
    }
  }
}
