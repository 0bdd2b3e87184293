package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.query.BondKinds;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Rings that are drawn with alternating bonds, but whose aromaticity cannot be perceived because
 * they hold a query atom or bond. If some choice gives such a ring 4n + 2 electrons, its bonds also
 * match aromatic ones.
 */
final class OpenRings {
  private static final int LARGEST = 10;
  private static final int BUDGET = 200_000;
  private static final int HUECKEL = (1 << 2) | (1 << 6) | (1 << 10);

  private final Structure structure;
  private final int[] kinds;
  private final int[][] bondsAt;
  private final int[] atoms = new int[LARGEST];
  private final int[] bonds = new int[LARGEST];
  private final BitSet aromatic = new BitSet();
  private int steps;

  private OpenRings(Structure structure, int[] kinds) {
    this.structure = structure;
    this.kinds = kinds;
    bondsAt = new int[structure.symbols.length][];
    Arrays.setAll(bondsAt, structure::bondsOf);
  }

  /** Widens the {@link BondKinds} of the bonds of such rings. */
  static void allowAromatic(Structure structure, int[] kinds) {
    if (!structure.hasOpenBonds()) {
      return;
    }
    OpenRings rings = new OpenRings(structure, kinds);
    for (int bond = 0; bond < kinds.length; bond++) {
      if (structure.isOpen(bond)) {
        rings.atoms[0] = structure.begins[bond];
        rings.bonds[0] = bond;
        rings.extend(structure.ends[bond], 1);
      }
    }
    rings.aromatic.stream()
        .filter(bond -> (kinds[bond] & BondKinds.RING) != 0)
        .forEach(bond -> kinds[bond] |= BondKinds.AROMATIC & BondKinds.RING);
  }

  private void extend(int atom, int length) {
    if (atom == atoms[0]) {
      close(length);
    } else if (length < LARGEST
        && ++steps < BUDGET
        && Arrays.stream(atoms, 0, length).noneMatch(earlier -> earlier == atom)) {
      atoms[length] = atom;
      for (int bond : bondsAt[atom]) {
        if (bond != bonds[length - 1]) {
          bonds[length] = bond;
          extend(structure.other(bond, atom), length + 1);
        }
      }
    }
  }

  private void close(int length) {
    boolean written = Arrays.stream(bonds, 0, length).anyMatch(bond -> structure.aromatic[bond]);
    boolean unsaturated =
        Arrays.stream(bonds, 0, length)
            .anyMatch(bond -> (kinds[bond] & (BondKinds.DOUBLE | BondKinds.AROMATIC)) != 0);
    int sums = 1;
    for (int i = 0; i < length; i++) {
      int own = electrons(atoms[i], written);
      sums = (own & 1) * sums | ((own >> 1) & 1) * (sums << 1) | (own >> 2) * (sums << 2);
    }
    if (unsaturated && (sums & HUECKEL) != 0) {
      Arrays.stream(bonds, 0, length).forEach(aromatic::set);
    }
  }

  /** The numbers of electrons that the atom may give to a ring, as bits. */
  private int electrons(int atom, boolean writtenAromatic) {
    boolean carbon = structure.symbols[atom].equals("C") && structure.charges[atom] == 0;
    int choices = carbon ? 0 : 1 << 2;
    if (writtenAromatic && structure.symbols[atom].isEmpty()) {
      choices |= 1 << 1;
    }
    for (int bond : bondsAt[atom]) {
      if (structure.orders[bond] == 2 && !structure.aromatic[bond]) {
        int partner = structure.other(bond, atom);
        return bondsAt[partner].length == 1 && !structure.symbols[partner].equals("C") ? 1 : 1 << 1;
      } else if ((kinds[bond] & (BondKinds.DOUBLE | BondKinds.AROMATIC)) != 0) {
        choices |= 1 << 1;
      }
    }
    return bondsAt[atom].length > 3 ? 0 : choices;
  }
}
