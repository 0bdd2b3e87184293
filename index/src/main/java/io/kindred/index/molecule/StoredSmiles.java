package io.kindred.index.molecule;

import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.util.Optional;
import org.apache.lucene.util.IOSupplier;

/** The SMILES that hits and items show. */
public final class StoredSmiles {
  private StoredSmiles() {}

  /** As it was given, else written from the graph; empty for no molecule, or one beyond SMILES. */
  public static Optional<String> of(String given, IOSupplier<Graph> stored) throws IOException {
    if (!given.isEmpty()) {
      return Optional.of(given);
    }
    try {
      return Optional.of(stored.get())
          .filter(graph -> Molecules.isMolecule(graph) && graph.nodeCount() > 0)
          .map(Smiles::write);
    } catch (KindredException unwritable) {
      return Optional.empty();
    }
  }
}
