package io.kindred.storage.graph.chem;

import java.io.IOException;
import java.util.BitSet;
import java.util.regex.Pattern;
import org.openscience.cdk.exception.InvalidSmilesException;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.interfaces.IPseudoAtom;
import org.openscience.cdk.silent.SilentChemObjectBuilder;
import org.openscience.cdk.smiles.SmilesParser;

/** SMILES through CDK's object model: the definition of what {@link Smiles} returns. */
final class CdkSmiles {
  private static final Pattern R_GROUP = Pattern.compile("\\*|R[\\d#']*");

  private CdkSmiles() {}

  /** A whole molecule, whose aromatic atoms must allow alternating bonds. */
  static Structure molecule(String smiles) throws IOException {
    IAtomContainer container;
    try {
      container = parse(smiles, true);
    } catch (IOException fault) {
      container = parse(smiles, false);
      if (!saturateSulfones(container) || !CdkMolecules.kekulize(container)) {
        throw fault;
      }
    }
    CdkMolecules.normalise(container);
    return CdkMolecules.toStructure(container);
  }

  /** Some programs write a ring's S(=O)(=O) in lower case, though it can take no further bond. */
  private static boolean saturateSulfones(IAtomContainer container) {
    boolean found = false;
    for (IAtom atom : container.atoms()) {
      if (atom.isAromatic() && atom.getAtomicNumber() > IAtom.Ne && atom.getBondCount() == 4) {
        found = true;
        atom.setIsAromatic(false);
        atom.bonds().forEach(bond -> bond.setIsAromatic(false));
      }
    }
    return found;
  }

  /** A molecule of a corpus. Where a {@code *} hides a valence, the bonds need not alternate. */
  static Structure item(String smiles) throws IOException {
    return smiles.indexOf('*') >= 0 ? query(smiles) : molecule(smiles);
  }

  /** A whole molecule if the text can be one, else a fragment. */
  static Structure query(String smiles) throws IOException {
    if (hasOpenAromaticChain(smiles)) {
      return fragment(smiles);
    }
    try {
      return molecule(smiles);
    } catch (IOException notKekulizable) {
      return fragment(smiles);
    }
  }

  /** A piece of a molecule: bonds written as aromatic stay so, unless they link two rings. */
  private static Structure fragment(String smiles) throws IOException {
    IAtomContainer container = parse(smiles, false);
    Cycles.markRingAtomsAndBonds(container);
    BitSet written = new BitSet();
    for (IBond bond : container.bonds()) {
      boolean link = !bond.isInRing() && bond.getBegin().isInRing() && bond.getEnd().isInRing();
      written.set(bond.getIndex(), bond.isAromatic() && !link);
      if (bond.getOrder() == IBond.Order.UNSET) {
        bond.setOrder(IBond.Order.SINGLE);
      }
    }
    CdkMolecules.normalise(container);
    Structure structure = CdkMolecules.toStructure(container);
    written.stream().forEach(bond -> structure.aromatic[bond] = true);
    return structure;
  }

  /** Whether an atom outside every ring is written as aromatic. */
  private static boolean hasOpenAromaticChain(String smiles) throws IOException {
    IAtomContainer container = parse(smiles, false);
    Cycles.markRingAtomsAndBonds(container);
    for (IAtom atom : container.atoms()) {
      if (atom.isAromatic() && !atom.isInRing()) {
        return true;
      }
    }
    return false;
  }

  private static IAtomContainer parse(String smiles, boolean kekulize) throws IOException {
    SmilesParser parser = new SmilesParser(SilentChemObjectBuilder.getInstance());
    parser.kekulise(kekulize);
    if (smiles.indexOf('>') >= 0) {
      throw new IOException("reactions (>) are not read");
    }
    IAtomContainer container;
    try {
      container = parser.parseSmiles(smiles);
    } catch (InvalidSmilesException e) {
      throw new IOException(e.getMessage(), e);
    }
    // CDK takes anything in brackets, even SMARTS, for an atom of that name.
    for (IAtom atom : container.atoms()) {
      if (atom instanceof IPseudoAtom named && !R_GROUP.matcher(named.getLabel()).matches()) {
        throw new IOException("[" + named.getLabel() + "] is neither an element nor an R group");
      }
    }
    return container;
  }
}
