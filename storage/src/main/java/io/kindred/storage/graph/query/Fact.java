package io.kindred.storage.graph.query;

/** A whole number that an atom of a molecule has, the cheapest to find first. */
public enum Fact {
  /** The atomic number, or 0 for a node that is no element. */
  ELEMENT,
  /** Neighbours that are nodes: the D of SMARTS. */
  DEGREE,
  /** 1 with an aromatic bond, else 0. */
  AROMATIC,
  CHARGE,
  /** The mass number, or 0 if none is stated. */
  ISOTOPE,
  /** All attached hydrogens, of any isotope. */
  HYDROGENS,
  DEUTERIUM,
  TRITIUM,
  /** Neighbours and hydrogens: the X of SMARTS. */
  CONNECTIONS,
  /** How far the bonds' orders exceed their number, with aromatic rings in a Kekulé form. */
  UNSATURATION,
  /** The sum of the bonds' orders, hydrogens included. */
  VALENCE,
  /** 1 for sp, 2 for sp2, 3 for sp3, and so on. */
  HYBRIDISATION,
  RING_BONDS,
  /** The size of the smallest ring through the atom, or 0. */
  SMALLEST_RING,
  /** The rings through the atom, of those that are the smallest for one of their bonds. */
  RINGS;

  public Condition is(int value) {
    return new Condition.Within(this, value, value);
  }

  public Condition atLeast(int value) {
    return new Condition.Within(this, value, Integer.MAX_VALUE);
  }
}
