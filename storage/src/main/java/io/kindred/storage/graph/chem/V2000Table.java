package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.openscience.cdk.exception.CDKException;

/** Splits a V2000 connection table into what CDK reads and the {@link MolfileFeatures}. */
final class V2000Table {
  /** Atoms have coordinates, and bonds are all numbers; properties start with a letter. */
  private static final Pattern ATOM_OR_BOND = Pattern.compile(" *+-?\\d*+\\.\\d.*|[ \\d]{9,}+");

  private static final Map<String, String> PROPERTIES =
      Map.of("SUB", "SUBST", "RBC", "RBCNT", "UNS", "UNSAT");

  private final MolfileFeatures features;
  private final List<String> properties = new ArrayList<>();
  private final Set<Integer> zeroOrder = new HashSet<>();
  private final Set<Integer> listed = new HashSet<>();

  private V2000Table(MolfileFeatures features) {
    this.features = features;
  }

  /** The lines for CDK. */
  static List<String> split(List<String> lines, MolfileFeatures features) throws CDKException {
    String counts = "%-33.33s".formatted(lines.get(0));
    int atoms = ConnectionTables.count(counts.substring(0, 3));
    int expected = atoms + ConnectionTables.count(counts.substring(3, 6));
    int end = 1;
    while (end < lines.size() && ATOM_OR_BOND.matcher(lines.get(end)).matches()) {
      end++;
    }
    ConnectionTables.requireCount("atom and bond", expected, end - 1);
    V2000Table table = new V2000Table(features);
    table.readProperties(lines.subList(end, lines.size()));
    List<String> kept = new ArrayList<>();
    for (int atom = 0; atom < atoms; atom++) {
      kept.add(table.atom(atom, lines.get(1 + atom)));
    }
    for (int bond = 0; bond < expected - atoms; bond++) {
      table.bond(bond, lines.get(1 + atoms + bond)).ifPresent(kept::add);
    }
    // The oldest files state no version, and some writers misplace it. Most leave the chiral flag
    // at 0 whatever they mean, so wedges are taken as absolute.
    kept.add(0, "%3d%3d  0  0  1  0  0  0  0  0999 V2000".formatted(atoms, kept.size() - atoms));
    kept.addAll(table.properties);
    return kept;
  }

  private String atom(int atom, String line) {
    String symbol = text(line, 31, 34);
    features.readSymbol(atom, symbol);
    if (symbol.equals("L") && !listed.contains(atom)) {
      features.add(query -> query.warn("an atom list has no elements, so it matches any atom"));
    }
    int hydrogens = number(line, 42, 45);
    if (hydrogens == 0 && !listed.contains(atom)) {
      return line;
    }
    features.readProperty(atom, "HCOUNT", hydrogens == 1 ? -1 : Math.max(0, hydrogens - 1));
    StringBuilder plain = new StringBuilder("%-45s".formatted(line)).replace(42, 45, "  0");
    return (listed.contains(atom) ? plain.replace(31, 34, "*  ") : plain).toString();
  }

  private Optional<String> bond(int bond, String line) {
    int written = zeroOrder.contains(bond) ? 0 : number(line, 6, 9);
    int topology = number(line, 15, 18);
    int type = features.readBond(number(line, 0, 3) - 1, number(line, 3, 6) - 1, written, topology);
    if (type == 0) {
      return Optional.empty();
    }
    return Optional.of(
        type == written && topology == 0
            ? line
            : "%.6s%3d%3d".formatted(line, type, type == written ? number(line, 9, 12) : 0));
  }

  private void readProperties(List<String> lines) {
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.startsWith("A  ") && i + 1 < lines.size()) {
        String alias = lines.get(++i).strip();
        features.add(query -> query.warnOfAlias(alias));
      } else if (line.startsWith("M  ")) {
        readProperty(text(line, 3, 6), line);
      } else if (line.matches("[ \\d]{3} [TF] .*")) {
        // The atom list block of old files, which gives atomic numbers.
        List<String> words = List.of(line.strip().split(" +", -1));
        List<String> symbols =
            words.stream().skip(3).map(n -> CommonLabels.symbol(number(n, 0, 3))).toList();
        list(number(line, 0, 3) - 1, symbols, line.charAt(4) == 'T');
      }
    }
  }

  private void readProperty(String name, String line) {
    switch (name) {
      case "CHG", "ISO", "RAD" -> properties.add(line);
      case "LIN" -> features.refuse(UnsupportedFeature.linkNodes());
      case "LOG" -> features.refuse(UnsupportedFeature.rGroups());
      case "MRV" -> features.add(query -> query.warn("Marvin's M  MRV properties are not read"));
      case "ALS" ->
          list(
              number(line, 7, 10) - 1,
              List.of(text(line, 16, line.length()).split(" +", -1)),
              text(line, 14, 15).equals("T"));
      default -> {
        for (int at = 9; at + 4 < line.length(); at += 8) {
          int index = number(line, at, at + 4) - 1;
          if (name.equals("STY")) {
            features.readSgroup(text(line, at + 4, at + 8));
          } else if (name.equals("ZBO") && number(line, at + 4, at + 8) == 0) {
            zeroOrder.add(index);
          } else {
            features.readProperty(
                index, PROPERTIES.getOrDefault(name, name), number(line, at + 4, at + 8));
          }
        }
      }
    }
  }

  private void list(int atom, List<String> symbols, boolean excluded) {
    listed.add(atom);
    features.add(query -> query.setList(atom, symbols, excluded));
  }

  private static String text(String line, int from, int to) {
    return from >= line.length() ? "" : line.substring(from, Math.min(to, line.length())).strip();
  }

  /** A field that is blank or no number counts as 0. */
  private static int number(String line, int from, int to) {
    String field = text(line, from, to);
    boolean digits = Words.isDigits(field.startsWith("-") ? field.substring(1) : field);
    return digits ? Integer.parseInt(field) : 0;
  }
}
