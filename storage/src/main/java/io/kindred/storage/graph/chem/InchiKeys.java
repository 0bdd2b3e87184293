package io.kindred.storage.graph.chem;

import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.text.Words;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.inchi.InChIGenerator;
import org.openscience.cdk.inchi.InChIGeneratorFactory;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Standard InChIKeys, through CDK and IUPAC's native library. Thread-safe. */
public final class InchiKeys {
  /** The first block, which hashes the skeleton alone. */
  private static final int SKELETON = 14;

  private static final Pattern KEY =
      Pattern.compile("(?:InChIKey=)?([A-Z]{14}(?:-[A-Z]{10}(?:-[A-Z])?)?)");

  private InchiKeys() {}

  /** Whether the text is a key or its first blocks, and cannot be meant as SMILES. */
  public static boolean isKey(String text) {
    return KEY.matcher(text.strip()).matches() && !SmilesText.isPlausible(text.strip());
  }

  /**
   * The key, or its first blocks, without a prefix.
   *
   * @throws InputException if the text is none, or not that of a standard InChI
   */
  public static String parse(String text) {
    var key = KEY.matcher(text.strip());
    if (!key.matches()) {
      throw new InputException(
          "InChIKey",
          Words.quote(text)
              + " is not an InChIKey, such as BSYNRYMUTXBXSQ-UHFFFAOYSA-N, or its first block");
    }
    if (key.group(1).length() > SKELETON && !key.group(1).startsWith("SA", SKELETON + 9)) {
      throw new InputException(
          "InChIKey", Words.quote(text) + " is not a standard key; give only its first block");
    }
    return key.group(1);
  }

  /** A term that keys with the same first block share. Stored terms depend on it. */
  public static int term(String key) {
    return key.substring(0, SKELETON).hashCode() & 0xFFFFFF;
  }

  /**
   * The molecule's key; empty for another graph, and for a molecule that InChI does not cover.
   *
   * @throws KindredException where the native library cannot be loaded
   */
  public static Optional<String> of(Graph molecule) {
    if (!Molecules.isMolecule(molecule) || molecule.nodeCount() == 0) {
      return Optional.empty();
    }
    try {
      return Converter.keyOf(molecule);
    } catch (LinkageError absent) {
      throw new KindredException(
          "InChIKeys need IUPAC's native library, which an OpenSearch node and some platforms lack;"
              + " search by SMILES in the mode same",
          absent);
    }
  }

  /** Apart, so that telling a key from SMILES loads no CDK. */
  private static final class Converter {
    static Optional<String> keyOf(Graph molecule) {
      try {
        IAtomContainer container = CdkMolecules.toContainer(molecule);
        if (!CdkMolecules.kekulize(container)) {
          return Optional.empty();
        }
        CdkStereo.addDetails(molecule, container);
        for (int bond = container.getBondCount() - 1; bond >= 0; bond--) {
          if (CdkMolecules.isLoose(container.getBond(bond))) {
            container.removeBond(bond);
          }
        }
        return Optional.ofNullable(Native.keyOf(container)).filter(key -> !key.isEmpty());
      } catch (CDKException | RuntimeException beyondInchi) {
        return Optional.empty();
      }
    }
  }

  /** Apart, so that the class above loads where the library is absent. */
  private static final class Native {
    static @Nullable String keyOf(IAtomContainer container) throws CDKException {
      InChIGenerator generator = InChIGeneratorFactory.getInChIGenerator(container);
      return generator.getInchi() == null ? null : generator.getInchiKey();
    }
  }
}
