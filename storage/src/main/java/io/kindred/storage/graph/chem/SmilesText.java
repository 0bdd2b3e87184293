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
      } else if (atom && (text.startsWith("->", i) || text.startsWith("<-", i))) {
        i++;
      } else if (PLAIN_ATOMS.indexOf(c) >= 0) {
        atom = true;
      } else if (!atom || PUNCTUATION.indexOf(c) < 0) {
        return false;
      }
    }
    return atom;
  }
}
