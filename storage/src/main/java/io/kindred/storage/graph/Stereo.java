package io.kindred.storage.graph;

/**
 * The arrangement of an atom's ligands. It refers to their order, which is that of their keys: a
 * neighbour's key is its node, and hydrogens and a lone pair come last, with the keys below. The
 * order of the constants is part of the stored form.
 */
public enum Stereo {
  NONE,
  /** Seen from the first ligand, the other three run anticlockwise: {@code @} in SMILES. */
  ANTICLOCKWISE,
  CLOCKWISE,
  /** On both ends of a double bond: the first other ligand of each lies on the same side. */
  TOGETHER,
  OPPOSITE,
  /** The atom's file may have stated one, but was indexed before stereo was stored. */
  UNRECORDED;

  public static final int TRITIUM = Integer.MAX_VALUE - 3;
  public static final int DEUTERIUM = Integer.MAX_VALUE - 2;
  public static final int HYDROGEN = Integer.MAX_VALUE - 1;
  public static final int LONE_PAIR = Integer.MAX_VALUE;

  public boolean isTetrahedral() {
    return this == ANTICLOCKWISE || this == CLOCKWISE;
  }

  public boolean isDoubleBond() {
    return this == TOGETHER || this == OPPOSITE;
  }

  /** The other arrangement of the same kind if {@code flip}, else this. */
  public Stereo flipped(boolean flip) {
    if (!flip) {
      return this;
    }
    return switch (this) {
      case ANTICLOCKWISE -> CLOCKWISE;
      case CLOCKWISE -> ANTICLOCKWISE;
      case TOGETHER -> OPPOSITE;
      case OPPOSITE -> TOGETHER;
      case NONE, UNRECORDED -> this;
    };
  }

  /** Whether sorting the keys takes an odd number of swaps, each of which flips a centre. */
  public static boolean isOdd(int[] keys) {
    boolean odd = false;
    for (int i = 1; i < keys.length; i++) {
      for (int j = 0; j < i; j++) {
        odd ^= keys[j] > keys[i];
      }
    }
    return odd;
  }
}
