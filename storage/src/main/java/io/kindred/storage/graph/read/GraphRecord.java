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
 * @param smiles a molecule's SMILES if it was given as such, else empty
 */
public record GraphRecord(
    String id,
    String place,
    Graph graph,
    Metadata metadata,
    int writtenNodes,
    int writtenEdges,
    String smiles) {
  /** The record of a graph that was not given as SMILES. */
  public GraphRecord(
      String id, String place, Graph graph, Metadata metadata, int writtenNodes, int writtenEdges) {
    this(id, place, graph, metadata, writtenNodes, writtenEdges, "");
  }

  /** The record of a molecule. */
  public static GraphRecord of(String id, String place, Molecule molecule, Metadata metadata) {
    return new GraphRecord(
        id, place, molecule.graph(), metadata, molecule.writtenAtoms(), molecule.writtenBonds());
  }

  public GraphRecord withSmiles(String given) {
    return new GraphRecord(id, place, graph, metadata, writtenNodes, writtenEdges, given);
  }
}
