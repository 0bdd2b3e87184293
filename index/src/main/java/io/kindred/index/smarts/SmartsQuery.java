package io.kindred.index.smarts;

import io.kindred.index.match.ContainsMatcher;
import io.kindred.index.match.Matcher;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.silent.SilentChemObjectBuilder;
import org.openscience.cdk.smarts.Smarts;
import org.openscience.cdk.smarts.SmartsResult;

/** A SMARTS pattern. Its stereo marks are ignored, as stored molecules have none. Thread-safe. */
public final class SmartsQuery {
  /** CDK parses and matches by recursion. */
  private static final int MOST_CHARACTERS = 5_000;

  private final String smarts;
  private final Graph definitePart;

  private SmartsQuery(String smarts) {
    this.smarts = smarts;
    definitePart = DefinitePart.of(compile());
  }

  /**
   * Reads a pattern. Text after the first space is a name, and is ignored.
   *
   * @throws InputException if it is not SMARTS
   */
  public static SmartsQuery parse(String smarts) {
    String pattern = smarts.strip().split("\\s", 2)[0];
    if (pattern.isEmpty() || pattern.length() > MOST_CHARACTERS) {
      throw new InputException("SMARTS", "a pattern needs 1 to " + MOST_CHARACTERS + " characters");
    }
    return new SmartsQuery(pattern);
  }

  /** A fresh copy of the pattern: CDK keeps state in it while matching. */
  IAtomContainer compile() {
    IAtomContainer pattern = SilentChemObjectBuilder.getInstance().newAtomContainer();
    SmartsResult result;
    try {
      result = Smarts.parseToResult(pattern, smarts);
    } catch (RuntimeException e) {
      throw new InputException("SMARTS", "'" + smarts + "' is not valid SMARTS", e);
    }
    if (!result.ok()) {
      throw new InputException(
          "SMARTS",
          "'%s' is not valid SMARTS at character %d: %s"
              .formatted(smarts, result.getPosition(), result.getMessage()));
    }
    return pattern;
  }

  public String text() {
    return smarts;
  }

  /** A graph with the pattern's atoms and bonds that every hit contains. */
  public Graph definitePart() {
    return definitePart;
  }

  /**
   * A matcher for one thread.
   *
   * @param precheck whether to look for the definite part first, which is far quicker than CDK
   */
  public Matcher matcher(boolean precheck) {
    return new SmartsMatcher(compile(), precheck ? new ContainsMatcher(definitePart, false) : null);
  }
}
