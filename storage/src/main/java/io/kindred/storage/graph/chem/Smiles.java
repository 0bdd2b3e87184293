package io.kindred.storage.graph.chem;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Words;
import java.io.IOException;

/**
 * Reads and writes SMILES. Aromaticity is perceived by CDK's Daylight model, so Kekulé and aromatic
 * spellings give one graph; stereo is ignored; heavy atoms keep their written order. Thread-safe.
 */
public final class Smiles {
  private static final int MOST_CHARACTERS = 20_000;

  private static final String PLACE = "SMILES";

  private Smiles() {}

  /**
   * The molecule. Text after the first space is a name, and is ignored.
   *
   * @throws InputException if the text is not the SMILES of a whole molecule
   */
  public static Graph parse(String smiles) {
    return read(smiles, PLACE).graph();
  }

  /** As {@link #parse}, naming the given place in a fault. */
  public static Molecule read(String smiles, String place) {
    return read(smiles, place, false);
  }

  /**
   * As {@link #parse}, but also takes pieces of aromatic systems, such as {@code ccN} or {@code
   * c1ccnc1}, whose bonds stay aromatic as written.
   */
  public static Graph parseQuery(String smiles) {
    return readQuery(smiles, PLACE).graph();
  }

  /** As {@link #parseQuery}, naming the given place in a fault. */
  public static Molecule readQuery(String smiles, String place) {
    return read(smiles, place, true);
  }

  private static Molecule read(String smiles, String place, boolean query) {
    String plain = prepare(smiles, place);
    Structure ordinary = PlainSmiles.read(plain);
    if (ordinary != null) {
      return Molecule.of(ordinary);
    }
    try {
      return Molecule.of(query ? CdkSmiles.query(plain) : CdkSmiles.item(plain));
    } catch (IOException | RuntimeException e) {
      throw invalid(smiles, place, e);
    } catch (StackOverflowError e) {
      // CDK's ring searches recurse once per atom.
      throw new InputException(place, "the molecule's chains are too long to search for rings", e);
    }
  }

  /** SMILES of a molecule, in aromatic spelling; not canonical. */
  public static String write(Graph molecule) {
    return CdkSmiles.write(molecule);
  }

  private static String prepare(String smiles, String place) {
    String cleaned = Words.clean(smiles);
    String plain = SmilesText.withoutStereo(cleaned.substring(0, Words.endOfWord(cleaned, 0)));
    if (plain.isEmpty()) {
      throw new InputException(place, "the SMILES is empty");
    }
    if (plain.length() > MOST_CHARACTERS) {
      throw new InputException(
          place, "the SMILES is longer than " + MOST_CHARACTERS + " characters");
    }
    return plain;
  }

  /** CDK repeats the input before its reason, and draws it again on the lines after. */
  private static InputException invalid(String smiles, String place, Exception e) {
    String reason = e instanceof IOException ? String.valueOf(e.getMessage()) : "";
    if (reason.contains("kekul")) {
      reason = "its aromatic atoms allow no alternating bonds (is the H of an [nH] missing?)";
    } else {
      reason = reason.replaceFirst("^could not parse '\\S*', ", "").lines().findFirst().orElse("");
      reason = reason.replaceFirst("[:,.\\s]+$", "");
    }
    return new InputException(
        place,
        Words.quote(smiles) + " is not valid SMILES" + (reason.isEmpty() ? "" : ": " + reason),
        e);
  }
}
