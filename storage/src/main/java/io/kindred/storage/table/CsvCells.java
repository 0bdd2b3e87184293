package io.kindred.storage.table;

import java.util.regex.Pattern;

/** Writes the cells of CSV. */
public final class CsvCells {
  private static final Pattern FORMULA = Pattern.compile("[\t\r]|\\s*[-=+@]");
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+");

  /** Some spreadsheets split at semicolons or tabs, which would start a cell that is unguarded. */
  private static final Pattern SEPARATOR = Pattern.compile("[,;\t\"\r\n]");

  private CsvCells() {}

  /** Quoted where needed, and never taken for a formula by a spreadsheet. */
  public static String of(String text) {
    boolean formula = FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
    String safe = formula ? "'" + text : text;
    return SEPARATOR.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
