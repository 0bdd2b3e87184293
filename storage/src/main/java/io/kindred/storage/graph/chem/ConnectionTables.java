package io.kindred.storage.graph.chem;

import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openscience.cdk.exception.CDKException;

/**
 * Checks a molfile's connection table and keeps what makes the graph. CDK's readers trust the
 * counts line, and would drop the atoms and bonds that it does not count without a word.
 */
final class ConnectionTables {
  private static final String V30 = "M  V30 ";
  private static final String END = "M  END";
  private static final int MOST_INDEX_DIGITS = 6;

  /** Atoms have coordinates, and bonds are all numbers; properties start with a letter. */
  private static final Pattern ATOM_OR_BOND = Pattern.compile(" *+-?\\d*+\\.\\d.*|[ \\d]{9,}+");

  private ConnectionTables() {}

  static boolean isV3000(List<String> table) {
    return table.get(0).toUpperCase(Locale.ROOT).contains("V3000");
  }

  /** The table as a molfile with an empty header. */
  static String checked(List<String> table) throws CDKException {
    List<String> lines =
        table.stream().map(String::stripTrailing).filter(l -> !l.isEmpty()).toList();
    List<String> kept = isV3000(table) ? v3000(lines) : v2000(lines);
    return "\n\n\n" + String.join("\n", kept) + "\n" + END + "\n";
  }

  private static List<String> v2000(List<String> lines) throws CDKException {
    String counts = "%-33.33s".formatted(lines.get(0));
    int expected = count(counts.substring(0, 3)) + count(counts.substring(3, 6));
    // The oldest files state no version, and some writers misplace it.
    List<String> kept =
        new ArrayList<>(List.of(counts.substring(0, 6) + "  0".repeat(8) + "999 V2000"));
    while (kept.size() < lines.size() && ATOM_OR_BOND.matcher(lines.get(kept.size())).matches()) {
      kept.add(lines.get(kept.size()));
    }
    List<String> rest = lines.subList(kept.size(), lines.size());
    requireCount("atom and bond", expected, kept.size() - 1);
    // An alias or an S-group only changes how atoms are drawn.
    rest.stream().filter(line -> line.matches("M  (CHG|ISO|RAD).*")).forEach(kept::add);
    return kept;
  }

  private static List<String> v3000(List<String> lines) throws CDKException {
    List<String> commands =
        Stream.of(String.join("\n", lines).replace("-\n" + V30, "").split("\n"))
            .filter(line -> line.startsWith(V30))
            .map(line -> line.substring(V30.length()).strip().replaceAll("\\s+", " "))
            .takeWhile(command -> !command.equals("END CTAB"))
            .toList();
    List<String> counts =
        Words.split(
            commands.stream().filter(c -> c.startsWith("COUNTS")).findFirst().orElse(""), 4);
    if (counts.size() < 3) {
      throw new CDKException("it has no COUNTS line");
    }
    List<String> kept = new ArrayList<>(List.of("BEGIN CTAB", String.join(" ", counts)));
    kept.addAll(block(commands, "ATOM", count(counts.get(1))));
    kept.addAll(block(commands, "BOND", count(counts.get(2))));
    kept.add("END CTAB");
    kept.replaceAll(command -> V30 + command);
    kept.add(0, lines.get(0));
    return kept;
  }

  private static List<String> block(List<String> commands, String name, int expected)
      throws CDKException {
    int begin = commands.indexOf("BEGIN " + name);
    int end = commands.indexOf("END " + name);
    boolean present = begin >= 0 && end > begin;
    requireCount(name.toLowerCase(Locale.ROOT), expected, present ? end - begin - 1 : 0);
    for (int i = begin + 1; present && i < end; i++) {
      // CDK allocates an array as long as the largest index.
      count(commands.get(i).substring(0, Words.endOfWord(commands.get(i), 0)));
    }
    return present ? commands.subList(begin, end + 1) : List.of();
  }

  private static int count(String field) throws CDKException {
    String digits = field.strip();
    if (!Words.isDigits(digits) || digits.length() > MOST_INDEX_DIGITS) {
      throw new CDKException("expected a count or an index, but found " + Words.quote(digits));
    }
    return Integer.parseInt(digits);
  }

  private static void requireCount(String kind, int expected, int found) throws CDKException {
    if (expected != found) {
      throw new CDKException(
          "its counts promise " + expected + " " + kind + " lines, but it has " + found);
    }
  }
}
