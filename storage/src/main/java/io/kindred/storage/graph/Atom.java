package io.kindred.storage.graph;

import java.util.List;

/**
 * What a molecule's node carries beside its element.
 *
 * @param isotope the mass number, or 0 if none is stated
 * @param hydrogens all attached hydrogens, implied or written
 * @param writtenHydrogens those written as atoms of their own, which a query demands of its hits
 */
public record Atom(
    int charge, int isotope, int hydrogens, int writtenHydrogens, AtomDetail detail) {
  /** No charge, isotope or hydrogens: also what every node of a plain graph has. */
  public static final Atom PLAIN = new Atom(0, 0, 0, 0);

  /** The edge label of an aromatic bond. The other bonds are labelled by their order, 1 to 3. */
  public static final String AROMATIC_BOND = "4";

  /** The edge label of a dative bond, whose electrons come from one atom. */
  public static final String DATIVE_BOND = "9";

  /** The edge label of a bond of order zero, such as a hydrogen bond. */
  public static final String ZERO_BOND = "0";

  /** An atom without stereo or heavy hydrogens. */
  public Atom(int charge, int isotope, int hydrogens, int writtenHydrogens) {
    this(charge, isotope, hydrogens, writtenHydrogens, AtomDetail.NONE);
  }

  public Atom {
    if (isotope < 0 || writtenHydrogens < 0 || hydrogens < writtenHydrogens) {
      throw new IllegalArgumentException(
          "need isotope >= 0 and 0 <= written <= hydrogens: "
              + List.of(isotope, writtenHydrogens, hydrogens));
    }
  }

  public Atom with(AtomDetail other) {
    return new Atom(charge, isotope, hydrogens, writtenHydrogens, other);
  }
}
