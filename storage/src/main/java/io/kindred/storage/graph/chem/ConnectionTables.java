package io.kindred.storage.graph.chem;

import io.kindred.storage.text.Words;
import java.util.List;
import java.util.Locale;
import org.openscience.cdk.exception.CDKException;

/**
 * Checks a molfile's connection table and keeps what makes the graph. CDK's readers trust the
 * counts line, and would drop the atoms and bonds that it does not count without a word.
 */
final class ConnectionTables {
  private static final String END = "M  END";
  private static final int MOST_INDEX_DIGITS = 6;

  private ConnectionTables() {}

  static boolean isV3000(List<String> table) {
    return table.get(0).toUpperCase(Locale.ROOT).contains("V3000");
  }

  /** The table as a molfile with an empty header, less the features that CDK must not see. */
  static String checked(List<String> table, MolfileFeatures features) throws CDKException {
    List<String> lines =
        table.stream().map(String::stripTrailing).filter(l -> !l.isEmpty()).toList();
    List<String> kept =
        isV3000(table) ? V3000Table.split(lines, features) : V2000Table.split(lines, features);
    return "\n\n\n" + String.join("\n", kept) + "\n" + END + "\n";
  }

  static int count(String field) throws CDKException {
    String digits = field.strip();
    if (!Words.isDigits(digits) || digits.length() > MOST_INDEX_DIGITS) {
      throw new CDKException("expected a count or an index, but found " + Words.quote(digits));
    }
    return Integer.parseInt(digits);
  }

  static void requireCount(String kind, int expected, int found) throws CDKException {
    if (expected != found) {
      throw new CDKException(
          "its counts promise " + expected + " " + kind + " lines, but it has " + found);
    }
  }
}
