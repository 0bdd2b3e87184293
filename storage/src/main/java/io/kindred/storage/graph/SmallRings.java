package io.kindred.storage.graph;

/**
 * The ring bonds of a {@link SmallMolecule}. In a spanning forest, an atom stands for the bond to
 * its parent, and its path is the set of those up to its root. Each bond outside the forest closes
 * a ring with the difference of two paths. Not thread-safe.
 */
final class SmallRings {
  private final long[] bonded;
  private final long[] inRing = new long[Long.SIZE];

  /** The atoms that come before each in the forest's order. */
  private final long[] earlier = new long[Long.SIZE];

  /** The last stays empty, for an atom without a parent. */
  private final long[] paths = new long[Long.SIZE + 1];

  private int size;

  /** The atoms whose bond to their parent lies in a ring. */
  private long closed;

  private long ringAtoms;

  /** For the molecule whose atoms have these neighbours whenever it is loaded. */
  SmallRings(long[] bonded) {
    this.bonded = bonded;
  }

  void load(int atoms) {
    size = atoms;
    if (!close(growInOrder())) {
      close(growOutwards());
    }
    // A bond is in a ring if its later atom is closed.
    long any = 0;
    for (int node = 0; node < size; node++) {
      long ifClosed = -((closed >>> node) & 1);
      inRing[node] = bonded[node] & ((closed & ~earlier[node]) | (ifClosed & earlier[node]));
      any |= inRing[node];
    }
    ringAtoms = any;
  }

  /** The order of SMILES gives a spanning forest without a search. */
  private long growInOrder() {
    long closers = 0;
    for (int node = 0; node < size; node++) {
      closers |= attach(node, (1L << node) - 1);
    }
    return closers;
  }

  private long growOutwards() {
    long closers = 0;
    long reached = 0;
    for (long done = 0; Long.bitCount(done) < size; ) {
      long waiting = reached & ~done;
      int node = Long.numberOfTrailingZeros(waiting == 0 ? ~done : waiting);
      closers |= attach(node, done);
      done |= 1L << node;
      reached |= bonded[node];
    }
    return closers;
  }

  /** Makes the first placed neighbour the parent, and returns the atom if it has another. */
  private long attach(int node, long placed) {
    long choices = bonded[node] & placed;
    long others = choices & (choices - 1);
    earlier[node] = placed;
    paths[node] = paths[Long.numberOfTrailingZeros(choices)] | (1L << node);
    return ((others | -others) >>> (Long.SIZE - 1)) << node;
  }

  /** Returns false if a bond joins two trees, which then are no spanning forest. */
  private boolean close(long closers) {
    closed = 0;
    for (long left = closers; left != 0; left &= left - 1) {
      int node = Long.numberOfTrailingZeros(left);
      long others = bonded[node] & earlier[node];
      for (others &= others - 1; others != 0; others &= others - 1) {
        long other = paths[Long.numberOfTrailingZeros(others)];
        if ((other & paths[node]) == 0) {
          return false;
        }
        closed |= other ^ paths[node];
      }
    }
    return true;
  }

  /** The atoms that a ring bond joins to the node. */
  long neighbours(int node) {
    return inRing[node];
  }

  /** The atoms with so many ring bonds, and maybe bits beyond the last atom. */
  long withBonds(int low, int high) {
    if (high == 0 && low == 0) {
      return ~ringAtoms;
    } else if (high >= Long.SIZE && (low == 1 || low == 2)) {
      return ringAtoms;
    }
    long atoms = 0;
    for (int node = 0; node < size; node++) {
      int bonds = Long.bitCount(inRing[node]);
      atoms |= (low <= bonds && bonds <= high ? 1L : 0) << node;
    }
    return atoms;
  }
}
