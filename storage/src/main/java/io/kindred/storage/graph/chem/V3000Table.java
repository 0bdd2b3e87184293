package io.kindred.storage.graph.chem;

import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openscience.cdk.exception.CDKException;

/** Splits a V3000 connection table into what CDK reads and the {@link MolfileFeatures}. */
final class V3000Table {
  private static final String V30 = "M  V30 ";
  private static final Pattern ATOM =
      Pattern.compile(
          "(\\d+) (\"[^\"]*\"|(?i:NOT) ?\\[[^]]*]|\\S+)((?: \\S+){3,4}?)((?: \\w+=.*)?)");
  private static final Pattern PROPERTY = Pattern.compile("(\\w+)=(-?\\d{1,6})\\b");
  private static final Set<String> READ_BY_CDK = Set.of("CHG", "RAD", "CFG", "MASS", "VAL");

  private final MolfileFeatures features;
  private final Map<Integer, Integer> atomsByIndex = new HashMap<>();

  private V3000Table(MolfileFeatures features) {
    this.features = features;
  }

  /** The lines for CDK. */
  static List<String> split(List<String> lines, MolfileFeatures features) throws CDKException {
    List<String> all =
        Stream.of(String.join("\n", lines).replace("-\n" + V30, "").split("\n"))
            .filter(line -> line.startsWith(V30))
            .map(line -> line.substring(V30.length()).strip().replaceAll("\\s+", " "))
            .toList();
    List<String> commands = all.stream().takeWhile(line -> !line.equals("END CTAB")).toList();
    List<String> counts =
        Words.split(
            commands.stream().filter(c -> c.startsWith("COUNTS")).findFirst().orElse(""), 4);
    if (counts.size() < 3) {
      throw new CDKException("it has no COUNTS line");
    }
    V3000Table table = new V3000Table(features);
    List<String> atoms = new ArrayList<>();
    for (String line : counted(commands, "ATOM", counts.get(1))) {
      atoms.add(table.atom(atoms.size(), line));
    }
    List<String> bonds = new ArrayList<>();
    for (String line : counted(commands, "BOND", counts.get(2))) {
      table.bond(line).ifPresent(bonds::add);
    }
    block(commands, "SGROUP")
        .forEach(line -> features.readSgroup(line.replaceAll("^\\S+ | .*", "")));
    if (commands.stream().anyMatch(line -> line.startsWith("LINKNODE"))) {
      features.refuse(UnsupportedFeature.linkNodes());
    }
    if (all.stream().anyMatch(line -> line.startsWith("BEGIN RGROUP"))) {
      features.refuse(UnsupportedFeature.rGroups());
    }
    List<String> kept = new ArrayList<>(List.of("BEGIN CTAB"));
    // With the chiral flag, centres outside any group are absolute.
    kept.add("COUNTS %d %d 0 0 1".formatted(atoms.size(), bonds.size()));
    addBlock(kept, "ATOM", atoms);
    addBlock(kept, "BOND", bonds);
    addBlock(
        kept,
        "COLLECTION",
        block(commands, "COLLECTION").stream()
            .filter(line -> line.matches("MDLV30/STE(RAC|REL)\\d+ ATOMS=.*"))
            .toList());
    kept.add("END CTAB");
    kept.replaceAll(command -> V30 + command);
    kept.add(0, lines.get(0));
    return kept;
  }

  private String atom(int atom, String line) throws CDKException {
    // CDK allocates an array as long as the largest index.
    atomsByIndex.put(ConnectionTables.count(line.substring(0, Words.endOfWord(line, 0))), atom);
    var fields = ATOM.matcher(line);
    if (!fields.matches()) {
      throw new CDKException("an atom needs a symbol and three coordinates: " + Words.quote(line));
    }
    String symbol = fields.group(2).replace("\"", "");
    StringBuilder plain = new StringBuilder(fields.group(1)).append(' ');
    plain.append(features.readSymbol(atom, symbol) ? "*" : symbol).append(fields.group(3));
    for (var property = PROPERTY.matcher(fields.group(4)); property.find(); ) {
      features.readProperty(atom, property.group(1), Integer.parseInt(property.group(2)));
      plain.append(READ_BY_CDK.contains(property.group(1)) ? " " + property.group() : "");
    }
    return plain.toString();
  }

  private Optional<String> bond(String line) throws CDKException {
    String[] words = line.split(" ", 5);
    if (words.length < 4) {
      throw new CDKException("a bond needs a type and two atoms: " + Words.quote(line));
    }
    Map<String, Integer> properties = new HashMap<>();
    for (var property = PROPERTY.matcher(line); property.find(); ) {
      properties.put(property.group(1), Integer.parseInt(property.group(2)));
    }
    if (line.contains("ENDPTS=")) {
      features.refuse(UnsupportedFeature.positionVariation());
    }
    int index = ConnectionTables.count(words[0]);
    int type =
        features.readBond(
            atomOf(words[2]),
            atomOf(words[3]),
            ConnectionTables.count(words[1]),
            properties.getOrDefault("TOPO", 0));
    String wedge = properties.containsKey("CFG") ? " CFG=" + properties.get("CFG") : "";
    return type == 0
        ? Optional.empty()
        : Optional.of(index + " " + type + " " + words[2] + " " + words[3] + wedge);
  }

  private int atomOf(String index) throws CDKException {
    Integer atom = atomsByIndex.get(ConnectionTables.count(index));
    if (atom == null) {
      throw new CDKException("a bond names atom " + index + ", which is not there");
    }
    return atom;
  }

  private static List<String> counted(List<String> commands, String name, String count)
      throws CDKException {
    List<String> block = block(commands, name);
    ConnectionTables.requireCount(
        name.toLowerCase(Locale.ROOT), ConnectionTables.count(count), block.size());
    return block;
  }

  private static List<String> block(List<String> commands, String name) {
    int begin = commands.indexOf("BEGIN " + name);
    int end = commands.indexOf("END " + name);
    return begin >= 0 && end > begin ? commands.subList(begin + 1, end) : List.of();
  }

  private static void addBlock(List<String> kept, String name, List<String> block) {
    if (!block.isEmpty()) {
      kept.add("BEGIN " + name);
      kept.addAll(block);
      kept.add("END " + name);
    }
  }
}
