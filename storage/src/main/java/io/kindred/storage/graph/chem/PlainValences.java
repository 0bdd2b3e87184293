package io.kindred.storage.graph.chem;

/**
 * Completes what {@link PlainSmiles} scanned: hydrogens, the orders of unwritten bonds, and
 * aromaticity under the Daylight model as far as rings of C, N, O and S need it.
 */
final class PlainValences {
  private static final int UNSURE = -2;

  private final Structure structure;
  private final boolean[] inRing;
  private final RingSystem rings;
  private final int[] neighbours;
  private final int[] valences;

  PlainValences(Structure structure, boolean[] inRing) {
    this.structure = structure;
    this.inRing = inRing;
    this.rings = new RingSystem(structure, inRing);
    this.neighbours = new int[structure.symbols.length];
    this.valences = new int[structure.symbols.length];
  }

  /** Returns false if the molecule is not an ordinary one. */
  boolean complete(boolean[] lowerCase, boolean[] bracketed) {
    int atoms = structure.symbols.length;
    boolean[] open = new boolean[structure.orders.length];
    for (int bond = 0; bond < open.length; bond++) {
      open[bond] = structure.orders[bond] == 0 && inRing[bond];
      structure.orders[bond] = Math.max(1, structure.orders[bond]);
      count(structure.begins[bond], structure.orders[bond]);
      count(structure.ends[bond], structure.orders[bond]);
    }
    boolean[] unpaired = new boolean[atoms];
    for (int atom = 0; atom < atoms; atom++) {
      if (!bracketed[atom]) {
        structure.implicitHydrogens[atom] = hydrogens(atom, lowerCase[atom]);
      }
      int missing = lowerCase[atom] ? missingValence(atom) : 0;
      boolean misplaced = lowerCase[atom] && (!rings.contains(atom) || connections(atom) > 3);
      boolean cumulated =
          lowerCase[atom]
              && valences[atom] > neighbours[atom]
              && (missing == 1 || !structure.symbols[atom].equals("C"));
      if (structure.implicitHydrogens[atom] < 0
          || missing < 0
          || missing > 1
          || misplaced
          || cumulated) {
        return false;
      }
      unpaired[atom] = missing == 1;
    }
    for (int bond = 0; bond < open.length; bond++) {
      open[bond] &= unpaired[structure.begins[bond]] && unpaired[structure.ends[bond]];
    }
    return rings.pairOff(unpaired, open, 0) && perceive() && allAromatic(open);
  }

  private void count(int atom, int order) {
    neighbours[atom]++;
    valences[atom] += order;
  }

  private int connections(int atom) {
    return neighbours[atom] + structure.implicitHydrogens[atom];
  }

  /** The hydrogens of an atom without brackets; negative if its valence is unusual. */
  private int hydrogens(int atom, boolean lowerCase) {
    int valence = valences[atom];
    String symbol = structure.symbols[atom];
    if (lowerCase) {
      return symbol.equals("C") && valence == 2 ? 1 : 0;
    }
    return switch (symbol) {
      case "C" -> 4 - valence;
      case "O" -> 2 - valence;
      case "N", "P" -> (valence <= 3 ? 3 : 5) - valence;
      case "S" -> (valence <= 2 ? 2 : valence <= 4 ? 4 : 6) - valence;
      case "B" -> 3 - valence;
      default -> 1 - valence;
    };
  }

  /** How far a C, N, O or S is from its lowest valence, before any bond is made double. */
  private int missingValence(int atom) {
    int charge = structure.charges[atom];
    int full =
        switch (structure.symbols[atom]) {
          case "C" -> 4 - Math.abs(charge);
          case "N" -> 3 + charge;
          default -> charge < 0 ? 0 : 2 + charge;
        };
    return Math.abs(charge) > 1
        ? UNSURE
        : full - valences[atom] - structure.implicitHydrogens[atom];
  }

  private boolean perceive() {
    int atoms = structure.symbols.length;
    int[] multipleBond = new int[atoms];
    int[] extraOrders = new int[atoms];
    for (int bond = 0; bond < structure.orders.length; bond++) {
      if (structure.orders[bond] > 1) {
        multipleBond[structure.begins[bond]] = bond;
        multipleBond[structure.ends[bond]] = bond;
        extraOrders[structure.begins[bond]] += structure.orders[bond] - 1;
        extraOrders[structure.ends[bond]] += structure.orders[bond] - 1;
      }
    }
    int[] electrons = new int[atoms];
    for (int atom = 0; atom < atoms; atom++) {
      electrons[atom] =
          rings.contains(atom) && connections(atom) <= 3
              ? electrons(atom, extraOrders[atom], multipleBond[atom])
              : RingSystem.EXCLUDED;
      if (electrons[atom] == UNSURE) {
        return false;
      }
    }
    return rings.markAromatic(electrons, inRing);
  }

  /** What a ring atom with at most three connections gives to an aromatic ring. */
  private int electrons(int atom, int extraOrders, int multipleBond) {
    String symbol = structure.symbols[atom];
    int charge = structure.charges[atom];
    int connections = connections(atom);
    boolean carbon = symbol.equals("C");
    boolean nitrogen = symbol.equals("N");
    boolean chalcogen = symbol.equals("O") || symbol.equals("S");
    if (extraOrders == 0) {
      boolean lonePair =
          nitrogen
              ? connections == 3 + charge && charge <= 0
              : chalcogen && connections == 2 && charge == 0;
      return lonePair ? 2 : UNSURE;
    }
    if (extraOrders > 1) {
      return carbon ? RingSystem.EXCLUDED : UNSURE;
    }
    if (carbon && charge == 0 && connections == 3) {
      int partner = structure.begins[multipleBond] + structure.ends[multipleBond] - atom;
      return inRing[multipleBond] || structure.symbols[partner].equals("C") ? 1 : 0;
    }
    boolean likePyridine =
        nitrogen
            ? connections == 2 + charge && charge >= 0
            : chalcogen && connections == 2 && charge == 1;
    return likePyridine && inRing[multipleBond] ? 1 : UNSURE;
  }

  /** Otherwise the graph would depend on which of the possible pairings was found. */
  private boolean allAromatic(boolean[] open) {
    for (int bond = 0; bond < open.length; bond++) {
      if (open[bond] && !structure.aromatic[bond]) {
        return false;
      }
    }
    return true;
  }
}
