package io.kindred.storage.graph.chem;

/** Work on the characters of a SMILES string that needs no parser. */
public final class SmilesText {
  private static final String PLAIN_ATOMS = "BCNOPSFIbcnops*";
  private static final String PUNCTUATION = "0123456789()=#$:.-/\\%";

  private static final String SMARTS_OPERATORS = ",;!&$";

  private SmilesText() {}

  /** Whether the text is made of SMILES tokens only. It may still fail to parse. */
  public static boolean isPlausible(String text) {
    boolean atom = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '[') {
        int close = text.indexOf(']', i);
        if (close < 0
            || text.substring(i, close)
                .chars()
                .anyMatch(inner -> SMARTS_OPERATORS.indexOf(inner) >= 0)) {
          return false;
        }
        i = close;
        atom = true;
      } else if (text.startsWith("Cl", i) || text.startsWith("Br", i)) {
        i++;
        atom = true;
      } else if (PLAIN_ATOMS.indexOf(c) >= 0) {
        atom = true;
      } else if (!atom || PUNCTUATION.indexOf(c) < 0) {
        return false;
      }
    }
    return atom;
  }

  /** The text without stereo marks, so that a faulty or doubled one cannot fail the molecule. */
  static String withoutStereo(String smiles) {
    if (smiles.indexOf('@') < 0 && smiles.indexOf('/') < 0 && smiles.indexOf('\\') < 0) {
      return smiles;
    }
    StringBuilder plain = new StringBuilder(smiles.length());
    boolean inBrackets = false;
    for (int i = 0; i < smiles.length(); i++) {
      char c = smiles.charAt(i);
      inBrackets = c == '[' || (inBrackets && c != ']');
      if (c == '@' && inBrackets) {
        i = endOfChiralClass(smiles, i + 1) - 1;
      } else if (c != '/' && c != '\\') {
        plain.append(c);
      }
    }
    return plain.toString();
  }

  /** Skips a class such as {@code TH1} or {@code OH12}. */
  private static int endOfChiralClass(String smiles, int start) {
    if (start + 2 >= smiles.length() || "TASO".indexOf(smiles.charAt(start)) < 0) {
      return start;
    }
    int end = start + 2;
    while (end < smiles.length() && Character.isDigit(smiles.charAt(end))) {
      end++;
    }
    return end > start + 2 ? end : start;
  }
}
