package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.Stereo;
import java.util.Arrays;

/**
 * Restates a structure's stereo marks and heavy hydrogens by the nodes of its graph. A mark that
 * cannot mean anything, such as one on a CH2 or in a small ring, is dropped.
 */
final class AtomDetails {
  /** A smaller ring leaves its double bonds no choice. */
  static final int SMALLEST_TRANS_RING = 8;

  private final Structure structure;
  private final int[] nodes;
  private final AtomDetail[] details;

  /** Each atom's bonds as a chain of arcs, which are twice a bond plus its end; -1 ends it. */
  private int[] firstArc = {};

  private int[] nextArc = {};

  private AtomDetails(Structure structure, int[] nodes) {
    this.structure = structure;
    this.nodes = nodes;
    details = new AtomDetail[nodes.length];
    Arrays.fill(details, AtomDetail.NONE);
  }

  /** The detail of each atom, given its node or -1. */
  static AtomDetail[] of(Structure structure, int[] nodes) {
    AtomDetails all = new AtomDetails(structure, nodes);
    all.countHeavyHydrogens();
    for (StereoMark mark : structure.marks) {
      if (mark.stereo().isTetrahedral()) {
        all.addCentre(mark);
      } else {
        all.addDoubleBond(mark);
      }
    }
    return all.details;
  }

  private void countHeavyHydrogens() {
    for (int atom = 0; atom < nodes.length; atom++) {
      if (nodes[atom] < 0 && key(atom) != Stereo.HYDROGEN) {
        int bearer = structure.other(structure.bondsOf(atom)[0], atom);
        int deuterium = details[bearer].deuterium() + (key(atom) == Stereo.DEUTERIUM ? 1 : 0);
        int tritium = details[bearer].tritium() + (key(atom) == Stereo.TRITIUM ? 1 : 0);
        details[bearer] = new AtomDetail(Stereo.NONE, 0, deuterium, tritium);
      }
    }
  }

  private int key(int atom) {
    if (nodes[atom] >= 0) {
      return nodes[atom];
    }
    int mass = structure.isotopes[atom];
    return mass == 2 ? Stereo.DEUTERIUM : mass == 3 ? Stereo.TRITIUM : Stereo.HYDROGEN;
  }

  private void addCentre(StereoMark mark) {
    int centre = mark.atoms()[0];
    int hydrogens = structure.implicitHydrogens[centre];
    int[] keys = new int[4];
    for (int i = 0; i < keys.length; i++) {
      int ligand = mark.atoms()[i + 1];
      if (ligand != StereoMark.IMPLIED) {
        keys[i] = key(ligand);
      } else {
        keys[i] = hydrogens-- > 0 ? Stereo.HYDROGEN : Stereo.LONE_PAIR;
      }
      for (int j = 0; j < i; j++) {
        if (keys[j] == keys[i]) {
          return;
        }
      }
    }
    if (hydrogens <= 0) {
      AtomDetail old = details[centre];
      Stereo stereo = mark.stereo().flipped(Stereo.isOdd(keys));
      details[centre] = new AtomDetail(stereo, mark.group(), old.deuterium(), old.tritium());
    }
  }

  private void addDoubleBond(StereoMark mark) {
    listArcs();
    int[] atoms = mark.atoms();
    Stereo stereo = mark.stereo();
    for (int end = 0; end < 2; end++) {
      int first = firstLigand(atoms[end], atoms[1 - end]);
      if (first < 0 || details[atoms[end]].stereo() != Stereo.NONE) {
        return;
      }
      stereo = stereo.flipped(first != key(atoms[2 + end]));
    }
    if (!reaches(atoms[0], atoms[1], atoms[1], SMALLEST_TRANS_RING - 2)) {
      details[atoms[0]] = details[atoms[0]].with(stereo);
      details[atoms[1]] = details[atoms[1]].with(stereo);
    }
  }

  /** The lowest key beside the partner's, or -1 unless there are one or two different ligands. */
  private int firstLigand(int atom, int partner) {
    int count = structure.implicitHydrogens[atom];
    int first = count > 0 ? Stereo.HYDROGEN : Stereo.LONE_PAIR;
    boolean alike = count > 1;
    for (int arc = firstArc[atom]; arc >= 0; arc = nextArc[arc]) {
      int ligand = structure.other(arc / 2, atom);
      if (ligand != partner) {
        count++;
        alike |= key(ligand) == first;
        first = Math.min(first, key(ligand));
      }
    }
    return alike || count == 0 || count > 2 ? -1 : first;
  }

  /** Whether a walk of at most so many bonds that does not turn back leads to the goal. */
  private boolean reaches(int atom, int from, int goal, int bonds) {
    for (int arc = firstArc[atom]; arc >= 0 && bonds > 0; arc = nextArc[arc]) {
      int next = structure.other(arc / 2, atom);
      boolean ordinary = structure.orders[arc / 2] < Structure.DATIVE;
      if (next != from && ordinary && (next == goal || goesOn(next, atom, goal, bonds - 1))) {
        return true;
      }
    }
    return false;
  }

  /** A walk that came round another ring to the double bond's first end is no ring of that bond. */
  private boolean goesOn(int atom, int from, int goal, int bonds) {
    for (int arc = firstArc[atom]; arc >= 0; arc = nextArc[arc]) {
      if (structure.other(arc / 2, atom) == goal && structure.orders[arc / 2] == 2) {
        return false;
      }
    }
    return reaches(atom, from, goal, bonds);
  }

  private void listArcs() {
    if (firstArc.length > 0) {
      return;
    }
    firstArc = new int[nodes.length];
    nextArc = new int[2 * structure.begins.length];
    Arrays.fill(firstArc, -1);
    for (int arc = 0; arc < nextArc.length; arc++) {
      int atom = arc % 2 == 0 ? structure.begins[arc / 2] : structure.ends[arc / 2];
      nextArc[arc] = firstArc[atom];
      firstArc[atom] = arc;
    }
  }
}
