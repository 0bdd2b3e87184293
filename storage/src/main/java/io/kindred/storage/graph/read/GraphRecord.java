package io.kindred.storage.graph.read;

import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Molecule;

/**
 * One graph of a file.
 *
 * @param id its own name, else {@code file:number}
 * @param place the file and line where it starts
 * @param writtenNodes the nodes in the file, with hydrogens written as atoms
 * @param writtenEdges the edges in the file, with repeats
 */
public record GraphRecord(
    String id, String place, Graph graph, Metadata metadata, int writtenNodes, int writtenEdges) {
  /** The record of a molecule. */
  public static GraphRecord of(String id, String place, Molecule molecule, Metadata metadata) {
    return new GraphRecord(
        id, place, molecule.graph(), metadata, molecule.writtenAtoms(), molecule.writtenBonds());
  }
}
