package io.kindred.storage.graph.chem;

/** The ring bonds of a structure, listed at each atom, and searches along them. */
final class RingSystem {
  /** The electrons of an atom that can be in no aromatic ring. */
  static final int EXCLUDED = -1;

  /** An atom with more ring bonds has four neighbours, and so is not aromatic. */
  private static final int MOST_BONDS = 3;

  /** Steps that a molecule may take; large fused systems are left to CDK's deeper search. */
  private static final int BUDGET = 20_000;

  private final Structure structure;
  private final int[] degrees;
  private final int[] bondsAt;
  private final boolean[] onPath;
  private int steps;

  RingSystem(Structure structure, boolean[] inRing) {
    this.structure = structure;
    int atoms = structure.symbols.length;
    degrees = new int[atoms];
    bondsAt = new int[MOST_BONDS * atoms];
    onPath = new boolean[atoms];
    for (int bond = 0; bond < structure.begins.length; bond++) {
      if (inRing[bond]) {
        list(structure.begins[bond], bond);
        list(structure.ends[bond], bond);
      }
    }
  }

  private void list(int atom, int bond) {
    if (degrees[atom] < MOST_BONDS) {
      bondsAt[MOST_BONDS * atom + degrees[atom]++] = bond;
    }
  }

  boolean contains(int atom) {
    return degrees[atom] > 0;
  }

  private int other(int bond, int atom) {
    return structure.begins[bond] + structure.ends[bond] - atom;
  }

  /**
   * Pairs off the unpaired atoms from {@code start} on along open bonds, making each pair's bond
   * double, and returns whether all were paired.
   */
  boolean pairOff(boolean[] unpaired, boolean[] open, int start) {
    int atom = start;
    while (atom < unpaired.length && !unpaired[atom]) {
      atom++;
    }
    if (atom == unpaired.length) {
      return true;
    }
    for (int i = 0; i < degrees[atom] && ++steps < BUDGET; i++) {
      int bond = bondsAt[MOST_BONDS * atom + i];
      int partner = other(bond, atom);
      if (open[bond] && partner > atom && unpaired[partner]) {
        unpaired[partner] = false;
        if (pairOff(unpaired, open, atom + 1)) {
          structure.orders[bond] = 2;
          return true;
        }
        unpaired[partner] = true;
      }
    }
    return false;
  }

  /**
   * Marks every bond on a cycle whose atoms give 4n + 2 electrons.
   *
   * @return false if the search was given up
   */
  boolean markAromatic(int[] electrons, boolean[] inRing) {
    for (int bond = 0; bond < structure.begins.length; bond++) {
      int begin = structure.begins[bond];
      int end = structure.ends[bond];
      if (inRing[bond]
          && !structure.aromatic[bond]
          && electrons[begin] != EXCLUDED
          && electrons[end] != EXCLUDED) {
        structure.aromatic[bond] = closes(electrons, bond, end, begin, electrons[begin]);
      }
    }
    return steps < BUDGET;
  }

  /**
   * Extends a path that came to {@code atom} by {@code arrival}, and marks it if it closes well.
   */
  private boolean closes(int[] electrons, int arrival, int atom, int goal, int sum) {
    if (atom == goal) {
      return sum % 4 == 2;
    }
    if (onPath[atom] || electrons[atom] == EXCLUDED || ++steps >= BUDGET) {
      return false;
    }
    onPath[atom] = true;
    boolean closed = false;
    for (int i = 0; i < degrees[atom] && !closed; i++) {
      int bond = bondsAt[MOST_BONDS * atom + i];
      closed =
          bond != arrival
              && closes(electrons, bond, other(bond, atom), goal, sum + electrons[atom]);
      structure.aromatic[bond] |= closed;
    }
    onPath[atom] = false;
    return closed;
  }
}
