package io.kindred.index.store;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.CdkStereo;
import io.kindred.storage.graph.chem.Smiles;
import java.util.regex.Pattern;

/** Gives a molecule of collection format 1 the stereo and heavy hydrogens that format 2 stores. */
public final class MoleculeUpgrade {
  private static final Pattern DETAILS = Pattern.compile("[@/\\\\]|\\[[23]H|\\[[DT]]");

  private MoleculeUpgrade() {}

  /** From its SMILES if that was kept; otherwise its stereo is marked as unrecorded. */
  public static Graph of(Graph stored, String smiles) {
    if (!smiles.isEmpty() && !DETAILS.matcher(smiles).find()) {
      return stored;
    }
    try {
      return smiles.isEmpty() ? CdkStereo.withUnrecorded(stored) : Smiles.parse(smiles);
    } catch (RuntimeException beyondCdk) {
      return stored; // A reindex must not lose the item.
    }
  }
}
