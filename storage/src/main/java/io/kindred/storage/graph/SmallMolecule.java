package io.kindred.storage.graph;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Fact;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.EnumSet;
import java.util.Set;

/**
 * A reusable view of one stored molecule (see {@link GraphCodec}) so small that a set of its atoms
 * is the bits of a long. It tests the stored bytes of eight atoms at a time, and avoids branches on
 * the molecule's shape, which no processor predicts. Not thread-safe.
 */
public final class SmallMolecule {
  private static final Set<Fact> KNOWN =
      EnumSet.of(
          Fact.ELEMENT,
          Fact.DEGREE,
          Fact.AROMATIC,
          Fact.CHARGE,
          Fact.ISOTOPE,
          Fact.HYDROGENS,
          Fact.CONNECTIONS,
          Fact.RING_BONDS);

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long TOP_BITS = EACH_BYTE << 7;

  /** Multiplying by it gathers the top bits of eight bytes in the highest byte. */
  private static final long GATHER = 0x0002040810204081L;

  private static final int MOST_ATOMS = Long.SIZE;
  private static final int MOST_ARCS = 255;
  private static final int MOST_HYDROGENS = 63;
  private static final int FLAGS = GraphCodec.MOLECULE | (1 << GraphCodec.WIDTH_SHIFT);
  private static final int HYDROGEN = CommonLabels.numberOf("H");

  /** This label and the next three are the orders 0 to 3 of {@link BondKinds}; 3 is aromatic. */
  private static final int SINGLE = CommonLabels.numberOf("1");

  private final ByteCursor in = new ByteCursor();

  /** From the labels to the hydrogens, with room to read a long at any of them. */
  private final byte[] words = new byte[3 * MOST_ATOMS + 1 + 2 * MOST_ARCS + Long.BYTES];

  /**
   * The XOR of the neighbours at all earlier arcs, so that two entries give an atom's: for every
   * arc, for those of an odd order, and for those of the orders 2 and 3.
   */
  private final long[] before = new long[MOST_ARCS + 1];

  private final long[] oddBefore = new long[MOST_ARCS + 1];
  private final long[] highBefore = new long[MOST_ARCS + 1];
  private final long[] bonded = new long[MOST_ATOMS];
  private final SmallRings rings = new SmallRings(bonded);
  private byte[] stored = {};
  private int size;
  private int hydrogensAt;
  private int marksAt;
  private long aromatic;
  private boolean ringsKnown;
  private long serial;

  /** Whether {@link #within} answers for the fact. */
  public static boolean knows(Fact fact) {
    return KNOWN.contains(fact);
  }

  /**
   * Turns to the graph stored at {@code offset}.
   *
   * @return false if it is no molecule, is too large, or has something rare, such as a dative bond
   *     or a hydrogen that is a node
   */
  public boolean load(byte[] bytes, int offset) {
    int flags = in.reset(bytes, offset).readByte() & ~GraphCodec.DETAILED;
    size = in.readVarInt();
    int arcs = in.readVarInt();
    if (flags != FLAGS || size == 0 || size > MOST_ATOMS || in.readVarInt() > 0) {
      return false;
    }
    stored = bytes;
    serial++;
    ringsKnown = false;
    hydrogensAt = 2 * size + 1 + 2 * arcs;
    marksAt = in.position() + hydrogensAt + size;
    System.arraycopy(bytes, in.position(), words, 0, hydrogensAt + size);
    return hasUsualAtoms() && loadBonds(arcs);
  }

  /** Heavy atoms up to americium, whose labels leave the top bit of a byte free. */
  private boolean hasUsualAtoms() {
    long unusual = 0;
    for (int node = 0; node < size; node += Long.BYTES) {
      long labels = eight(node);
      long hydrogens = eight(hydrogensAt + node);
      long tops =
          labels
              | ~atLeast(labels, HYDROGEN + 1)
              | hydrogens
              | atLeast(hydrogens, MOST_HYDROGENS + 1);
      unusual |= gather(tops) << node;
    }
    return (unusual & atoms()) == 0;
  }

  private boolean loadBonds(int arcs) {
    int neighboursAt = 2 * size + 1;
    int orders = 0;
    long all = 0;
    long odd = 0;
    long high = 0;
    long withAromaticBond = 0;
    for (int arc = 0; arc < arcs; arc++) {
      int order = (words[neighboursAt + arcs + arc] >> PackedGraph.DIRECTION_BITS) - SINGLE;
      long atom = 1L << words[neighboursAt + arc];
      long ifOdd = atom & -(order & 1);
      long ifHigh = atom & -((order >>> 1) & 1);
      orders |= order;
      withAromaticBond |= ifOdd & ifHigh;
      all ^= atom;
      odd ^= ifOdd;
      high ^= ifHigh;
      before[arc + 1] = all;
      oddBefore[arc + 1] = odd;
      highBefore[arc + 1] = high;
    }
    aromatic = withAromaticBond;
    int simpleArcs = 0;
    long earlier = 0;
    for (int node = 0; node < size; node++) {
      long upToHere = before[firstArc(node + 1)];
      bonded[node] = earlier ^ upToHere;
      simpleArcs += Long.bitCount(bonded[node] & ~(1L << node));
      earlier = upToHere;
    }
    return orders >>> 2 == 0 && simpleArcs == arcs;
  }

  private int firstArc(int node) {
    return words[size + node] & 0xFF;
  }

  /** Differs from one molecule to the next. */
  public long serial() {
    return serial;
  }

  public long atoms() {
    return -1L >>> -size;
  }

  /** The atoms whose fact lies between two values, both included. */
  public long within(Fact fact, int low, int high) {
    long atoms =
        switch (fact) {
          case AROMATIC -> choose(aromatic, allIf(1, low, high), allIf(0, low, high));
          case RING_BONDS -> rings().withBonds(low, high);
          case CHARGE, ISOTOPE -> marked(fact, low, high);
          default -> counted(fact, low, high);
        };
    return atoms & atoms();
  }

  private long counted(Fact fact, int low, int high) {
    long offset = fact == Fact.ELEMENT ? HYDROGEN - 1 : 0;
    int least = (int) Math.max(0, Math.min(Byte.MAX_VALUE + 1, low + offset));
    int beyond = (int) Math.max(0, Math.min(Byte.MAX_VALUE + 1, high + offset + 1));
    long atoms = 0;
    for (int node = 0; node < size; node += Long.BYTES) {
      long values =
          fact == Fact.DEGREE ? 0 : eight(fact == Fact.ELEMENT ? node : hydrogensAt + node);
      if (fact == Fact.DEGREE || fact == Fact.CONNECTIONS) {
        values += eight(size + node + 1) - eight(size + node);
      }
      atoms |= gather(atLeast(values, least) & ~atLeast(values, beyond)) << node;
    }
    return atoms;
  }

  /** Few atoms have a charge or an isotope, and only those are listed. */
  private long marked(Fact fact, int low, int high) {
    long atoms = allIf(0, low, high);
    for (int left = in.reset(stored, marksAt).readVarInt(); left > 0; left--) {
      long atom = 1L << in.readVarInt();
      long charge = in.readSigned();
      long isotope = in.readVarInt();
      atoms = choose(atom, allIf(fact == Fact.CHARGE ? charge : isotope, low, high), atoms);
    }
    return atoms;
  }

  /** The atoms that a bond of one of these {@link BondKinds} joins to the node. */
  public long neighbours(int node, int kinds) {
    if (kinds == BondKinds.ANY || kinds == BondKinds.RING) {
      return kinds == BondKinds.ANY ? bonded[node] : rings().neighbours(node);
    }
    int first = firstArc(node);
    int end = firstArc(node + 1);
    long odd = oddBefore[first] ^ oddBefore[end];
    long high = highBefore[first] ^ highBefore[end];
    long admitted = admitted(kinds, odd, high);
    if (kinds >>> Byte.SIZE != (kinds & BondKinds.CHAIN)) {
      admitted =
          choose(rings().neighbours(node), admitted(kinds >>> Byte.SIZE, odd, high), admitted);
    }
    return bonded[node] & admitted;
  }

  private SmallRings rings() {
    if (!ringsKnown) {
      rings.load(size);
      ringsKnown = true;
    }
    return rings;
  }

  private static long admitted(int orders, long odd, long high) {
    return choose(
        high,
        choose(odd, -((orders >>> 3) & 1), -((orders >>> 2) & 1)),
        choose(odd, -((orders >>> 1) & 1), -(orders & 1)));
  }

  private long eight(int position) {
    return (long) LONGS.get(words, position);
  }

  /** Sets the top bit of each byte below 128 that is at least so much, and clears the others'. */
  private static long atLeast(long bytes, int least) {
    return (bytes | TOP_BITS) - least * EACH_BYTE;
  }

  private static long gather(long bytes) {
    return ((bytes & TOP_BITS) * GATHER) >>> (Long.SIZE - Byte.SIZE);
  }

  private static long allIf(long value, int low, int high) {
    return low <= value && value <= high ? -1 : 0;
  }

  /** Bit by bit. */
  private static long choose(long where, long then, long otherwise) {
    return otherwise ^ (where & (then ^ otherwise));
  }
}
