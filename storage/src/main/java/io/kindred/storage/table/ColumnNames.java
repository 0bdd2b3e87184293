package io.kindred.storage.table;

import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the name of a column says about its content. */
public final class ColumnNames {
  /** Names of id columns as {@link Words#key keys}, the surest first. */
  private static final List<Pattern> IDS =
      Stream.of(
              "id",
              "(?!.*(?:acid|valid|lipid|solid|uid|rid|oid)$).+id|uuid|identifier",
              "name|title",
              "(?:compound|molecule|mol|drug|model|graph|file|chemical|iupac)(?:name)?|path")
          .map(Pattern::compile)
          .toList();

  private static final Pattern STRUCTURE =
      Pattern.compile("(?:canonical|isomeric|mol|cx)?smiles|smi|structure|arch");

  private ColumnNames() {}

  /** How surely the name is that of an id column: 0 is surest, and -1 not at all. */
  public static int idRank(String name) {
    String key = Words.key(name);
    for (int rank = 0; rank < IDS.size(); rank++) {
      if (IDS.get(rank).matcher(key).matches()) {
        return rank;
      }
    }
    return -1;
  }

  /** Whether the name is a usual one for a column of structures. */
  public static boolean isStructure(String name) {
    return STRUCTURE.matcher(Words.key(name)).matches();
  }

  /** Whether a row with this cell is likely to be the header. */
  static boolean isTelling(String cell, ReadOptions options) {
    String key = Words.key(cell);
    return key.equals("id")
        || key.equals("name")
        || isStructure(cell)
        || (options.idColumn() != null && key.equals(Words.key(options.idColumn())))
        || (options.structureColumn() != null && key.equals(Words.key(options.structureColumn())));
  }

  /** Names for {@code width} columns, none empty and no two alike in any letter case. */
  static List<String> distinct(List<String> cells, int width) {
    List<String> names = new ArrayList<>();
    Map<String, Integer> uses = new HashMap<>();
    for (int column = 0; column < width; column++) {
      String cell = column < cells.size() ? cells.get(column) : "";
      String name = cell.isEmpty() ? "column" + (column + 1) : cell.replaceAll("[\\s\\h]+", " ");
      for (int use; (use = uses.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum)) > 1; ) {
        name = name + "_" + use;
      }
      names.add(name);
    }
    return List.copyOf(names);
  }
}
