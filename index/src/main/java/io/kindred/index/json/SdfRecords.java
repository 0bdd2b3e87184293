package io.kindred.index.json;

import io.kindred.index.Hit;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.MolfileWriter;
import java.util.Map;
import java.util.stream.Collectors;

/** Hits as the records of an SD file. */
public final class SdfRecords {
  private static final String END = "$$$$";

  private SdfRecords() {}

  /**
   * The molecule under the hit's id, with its metadata and its distance as data fields.
   *
   * @throws KindredException if the molecule cannot be written
   */
  public static String of(Graph molecule, Hit hit) {
    StringBuilder record = new StringBuilder(MolfileWriter.write(molecule, line(hit.id())));
    Map<String, Object> values = hit.metadata().asMap();
    values.forEach(
        (name, value) ->
            record.append(field(name, value instanceof String text ? text : JsonText.of(value))));
    boolean taken = values.keySet().stream().anyMatch("distance"::equalsIgnoreCase);
    record.append(field(taken ? "kindred.distance" : "distance", JsonText.number(hit.distance())));
    return record + END + "\n";
  }

  /** A record without atoms that carries a message, since the format has no comments. */
  public static String notice(String title, String message) {
    return title
        + "\n\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n"
        + field(title, message)
        + END
        + "\n";
  }

  /** A blank line would end the value. */
  private static String field(String name, String value) {
    return value
        .lines()
        .filter(line -> !line.isBlank())
        .map(line -> line(line) + "\n")
        .collect(Collectors.joining("", "> <" + line(name).replaceAll("[<>]", "_") + ">\n", "\n"));
  }

  /** One line that cannot be taken for the end of a record. */
  private static String line(String text) {
    return (text.startsWith(END) ? " " : "") + text.replaceAll("\\R", " ");
  }
}
