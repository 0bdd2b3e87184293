package io.kindred.eval.experiment.lineage;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code families.tsv}, which states the known origin of each real checkpoint. */
final class FamilyTable {
  private static final List<String> COLUMNS = List.of("file", "family", "init_group", "evidence");

  private FamilyTable() {}

  /**
   * One checkpoint.
   *
   * @param initGroup names the random seed that it shares with other families, or is {@code -}
   * @param inferred whether its family was read from the weights rather than from its repository
   */
  record Member(String file, String family, String initGroup, boolean inferred) {
    boolean inFamilyOf(Member other) {
      return family.equals(other.family);
    }
  }

  static List<Member> read(Path folder) throws IOException {
    Path table = folder.resolve("families.tsv");
    if (!Files.isRegularFile(table)) {
      throw new InputException(
          table.toString(), "is missing; this experiment needs real checkpoints");
    }
    List<String> lines = Files.readAllLines(table);
    List<String> header = lines.isEmpty() ? List.of() : List.of(lines.get(0).split("\t", -1));
    if (!header.containsAll(COLUMNS)) {
      throw new InputException(table + ":1", "needs the columns " + COLUMNS);
    }
    List<Member> members = new ArrayList<>();
    for (int line = 1; line < lines.size(); line++) {
      String[] cells = lines.get(line).split("\t", -1);
      if (cells.length != header.size()) {
        throw new InputException(
            table + ":" + (line + 1), "has " + cells.length + " cells, not " + header.size());
      }
      List<String> wanted = COLUMNS.stream().map(column -> cells[header.indexOf(column)]).toList();
      members.add(
          new Member(
              wanted.get(0), wanted.get(1), wanted.get(2), wanted.get(3).contains("INFERRED")));
    }
    return members;
  }
}
