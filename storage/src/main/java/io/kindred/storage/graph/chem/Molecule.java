package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Graph;

/** A heavy-atom graph, with the numbers of atoms and bonds written, hydrogens included. */
public record Molecule(Graph graph, int writtenAtoms, int writtenBonds) {
  /** The same, with what its text says as a query. */
  Molecule asQuery(QueryFeatures features) {
    return new Molecule(features.attachTo(graph), writtenAtoms, writtenBonds);
  }

  static Molecule of(Structure structure) {
    return new Molecule(structure.toGraph(), structure.symbols.length, structure.begins.length);
  }
}
