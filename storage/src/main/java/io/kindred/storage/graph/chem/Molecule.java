package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Graph;

/** A heavy-atom graph, with the numbers of atoms and bonds written, hydrogens included. */
public record Molecule(Graph graph, int writtenAtoms, int writtenBonds) {
  static Molecule of(Structure structure) {
    return new Molecule(structure.toGraph(), structure.symbols.length, structure.begins.length);
  }
}
