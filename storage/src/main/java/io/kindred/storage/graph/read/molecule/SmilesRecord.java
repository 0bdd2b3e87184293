package io.kindred.storage.graph.read.molecule;

import io.kindred.storage.Metadata;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;

/** A molecule whose SMILES is not parsed yet. */
public record SmilesRecord(String id, String place, String smiles, Metadata metadata)
    implements PendingRecord {
  @Override
  public GraphRecord parse() {
    return GraphRecord.of(id, place, Smiles.read(smiles, place), metadata).withSmiles(smiles);
  }

  @Override
  public GraphRecord parseQuery() {
    return GraphRecord.of(id, place, Smiles.readQuery(smiles, place), metadata);
  }
}
