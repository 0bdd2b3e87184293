package io.kindred.storage.graph.chem;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * Reads and writes SMILES. Aromaticity is perceived by CDK's Daylight model, so Kekulé and aromatic
 * spellings give one graph, as do the {@link Spellings} of a group; heavy atoms keep their written
 * order. Thread-safe.
 */
public final class Smiles {
  private static final int MOST_CHARACTERS = 20_000;

  private static final String PLACE = "SMILES";

  private static final Pattern SMARTS_ONLY =
      Pattern.compile("\\s*+\\S*?([,;!&~]|\\[#|\\$\\(|[XD]\\d)");

  private Smiles() {}

  /**
   * The molecule. A CXSMILES extension may follow after a space; a name there is ignored.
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
    String cleaned = Words.clean(smiles);
    int end = Words.endOfWord(cleaned, 0);
    if (end == 0) {
      throw new InputException(place, "the SMILES is empty");
    }
    if (end > MOST_CHARACTERS) {
      throw new InputException(
          place, "the SMILES is longer than " + MOST_CHARACTERS + " characters");
    }
    try {
      SmilesExtension extension = SmilesExtension.of(cleaned.substring(end));
      SmilesMarks marks = new SmilesMarks(cleaned.substring(0, end), extension.looseBonds());
      String plain = marks.plainText();
      Structure structure = PlainSmiles.read(plain);
      if (structure == null) {
        structure = query ? CdkSmiles.query(plain) : CdkSmiles.item(plain);
      }
      structure = marks.addTo(structure, extension.stereoGroups());
      if (!query || (extension.isEmpty() && !marks.hasOtherStereo() && !structure.hasOpenBonds())) {
        return Molecule.of(structure);
      }
      QueryFeatures features = new QueryFeatures(structure);
      extension.addTo(features);
      if (marks.hasOtherStereo()) {
        features.warnOfOtherStereo();
      }
      return Molecule.of(structure).asQuery(features);
    } catch (UnsupportedFeature e) {
      throw new InputException(place, String.valueOf(e.getMessage()), e);
    } catch (IOException | RuntimeException e) {
      throw invalid(smiles, place, query, e);
    } catch (StackOverflowError e) {
      // CDK's ring searches recurse once per atom.
      throw new InputException(place, "the molecule's chains are too long to search for rings", e);
    }
  }

  /**
   * Isomeric SMILES of a molecule, in aromatic spelling and not canonical. Enhanced stereo follows
   * as a CXSMILES extension.
   *
   * @throws KindredException if it cannot be written
   */
  public static String write(Graph molecule) {
    return SmilesWriter.write(molecule);
  }

  /** CDK repeats the input before its reason, and draws it again on the lines after. */
  private static InputException invalid(String smiles, String place, boolean query, Exception e) {
    String reason = e instanceof IOException ? String.valueOf(e.getMessage()) : "";
    if (reason.contains("kekul")) {
      reason = "its aromatic atoms allow no alternating bonds (is the H of an [nH] missing?)";
    } else {
      reason = reason.replaceFirst("^could not parse '\\S*', ", "").lines().findFirst().orElse("");
      reason = reason.replaceFirst("[:,.\\s]+$", "");
    }
    String hint =
        query && SMARTS_ONLY.matcher(smiles).lookingAt()
            ? "; if it is a pattern, give it as SMARTS"
            : "";
    return new InputException(
        place,
        Words.quote(smiles)
            + " is not valid SMILES"
            + (reason.isEmpty() ? "" : ": " + reason)
            + hint,
        e);
  }
}
