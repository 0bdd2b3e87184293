package io.kindred.storage.graph.read.network;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Architecture strings such as {@code |conv~0|+|skip~0|pool~1|}: each group is a stage, which sums
 * operations on earlier stages. Operations become nodes, as they are in NAS-Bench-101.
 */
public final class NasBench201 {
  private static final int MOST_CHARACTERS = 4000;
  private static final Pattern OPERATION = Pattern.compile("([\\w.-]++)~(\\d{1,3})");

  private NasBench201() {}

  /** Whether the text is meant as an architecture string. */
  public static boolean isCell(String text) {
    return text.startsWith("|") && text.contains("~0|");
  }

  /**
   * Parses an architecture string.
   *
   * @throws InputException if it is malformed
   */
  public static Cell parse(String text, String place) {
    if (text.length() > MOST_CHARACTERS || !text.endsWith("|")) {
      throw malformed(text, place);
    }
    List<String> operations = new ArrayList<>(List.of(Cell.INPUT));
    List<Integer> reads = new ArrayList<>(List.of(-1));
    List<Integer> writes = new ArrayList<>(List.of(0));
    String[] stages = text.substring(1, text.length() - 1).split("\\|\\+\\|", -1);
    for (int stage = 1; stage <= stages.length; stage++) {
      for (String entry : stages[stage - 1].split("\\|", -1)) {
        Matcher operation = OPERATION.matcher(entry);
        if (!operation.matches() || Integer.parseInt(operation.group(2)) >= stage) {
          throw malformed(text, place);
        }
        operations.add(operation.group(1));
        reads.add(Integer.parseInt(operation.group(2)));
        writes.add(stage);
      }
    }
    operations.add(Cell.OUTPUT);
    reads.add(stages.length);
    boolean[][] feeds = new boolean[operations.size()][operations.size()];
    for (int from = 0; from < writes.size(); from++) {
      for (int to = 0; to < reads.size(); to++) {
        feeds[from][to] = writes.get(from).equals(reads.get(to));
      }
    }
    return new Cell(place, operations, feeds);
  }

  private static InputException malformed(String text, String place) {
    return new InputException(
        place, Words.quote(text) + " is not an architecture such as |conv~0|+|skip~0|pool~1|");
  }
}
