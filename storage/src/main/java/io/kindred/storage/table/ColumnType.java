package io.kindred.storage.table;

import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Learns from all cells of a column what they are, and then turns each into its value. */
final class ColumnType {
  private static final Set<String> MISSING =
      Set.of("na", "n/a", "#n/a", "nan", "null", "none", "nd", "n.d.", "-", "?", "<na>", "\\n");
  private static final Pattern GROUPED_BY_COMMAS = grouped(",", "\\.");
  private static final Pattern GROUPED_BY_POINTS = grouped("\\.", ",");
  private static final Pattern GROUPED_BY_SPACES = grouped("[\\h'\u2019]", "[.,]");

  private static final char FULL_WIDTH_FORMS = 0xFF00;

  private long present;
  private long truths;
  private long codes;
  private long bounds;
  private final Tally withPoint = new Tally();
  private final Tally withComma = new Tally();
  private String ambiguous = "";
  private boolean decimalComma;

  /** The cells that are numbers under one decimal mark. */
  private static final class Tally {
    long numbers;
    boolean fractions;

    void add(@Nullable Number number) {
      numbers += number == null ? 0 : 1;
      fractions |= number instanceof Double;
    }
  }

  private static Pattern grouped(String separator, String decimalMark) {
    return Pattern.compile(
        "[+-]?[1-9]\\d{0,2}(?:" + separator + "\\d{3}){1,6}(?:" + decimalMark + "\\d++)?");
  }

  void observe(String cell) {
    if (isMissing(cell)) {
      return;
    }
    present++;
    bounds += "<>~≤≥".indexOf(cell.charAt(0)) >= 0 ? 1 : 0;
    truths += Values.truth(cell) == null ? 0 : 1;
    Number point = number(cell, false);
    Number comma = number(cell, true);
    withPoint.add(point);
    withComma.add(comma);
    codes += point == null && Words.isDigits(cell) ? 1 : 0;
    if (point != null && comma != null && !point.equals(comma)) {
      ambiguous = cell;
    }
  }

  /** Positive if the cells show a decimal comma, negative for a decimal point, else 0. */
  int evidence() {
    return Long.signum(withComma.numbers - withPoint.numbers);
  }

  /** Fixes the decimal mark: the column's own if it shows one, else the table's. */
  void settle(String name, boolean tableHasDecimalComma, Notes notes) {
    decimalComma = evidence() == 0 ? tableHasDecimalComma : evidence() > 0;
    if (!isNumeric()) {
      return;
    }
    String column = "column " + Words.quote(name) + ": ";
    // A point in a table without decimal commas is too ordinary to remark on.
    if (evidence() == 0 && !ambiguous.isEmpty() && (decimalComma || ambiguous.contains(","))) {
      notes.add(
          column
              + Words.quote(ambiguous)
              + " was read as "
              + number(ambiguous, decimalComma)
              + "; if that is wrong, save it with a decimal point and no thousands separator");
    }
    if (tally().numbers < present) {
      notes.add(column + "cells that are not numbers stay text: " + (present - tally().numbers));
    }
  }

  private Tally tally() {
    return decimalComma ? withComma : withPoint;
  }

  /** Bounds such as {@code >100} belong among numbers, however many they are. */
  private boolean isNumeric() {
    return codes == 0 && 2 * (tally().numbers + bounds) > present;
  }

  /** The cell's value, or null if it is missing. In a column of text, "NA" is text. */
  @Nullable Object value(String cell) {
    boolean logical = truths == present;
    if (cell.isEmpty() || ((logical || isNumeric()) && present > 0 && isMissing(cell))) {
      return null;
    }
    if (logical && present > 0) {
      return Values.truth(cell);
    }
    Number number = isNumeric() ? number(cell, decimalComma) : null;
    if (number == null && isNumeric()) {
      number = number(cell, !decimalComma);
    }
    if (number == null) {
      return cell;
    }
    return tally().fractions ? (Object) number.doubleValue() : number;
  }

  private static boolean isMissing(String cell) {
    boolean spreadsheetError = cell.startsWith("#") && cell.matches("#[A-Z/0]+[!?]");
    return cell.isEmpty()
        || spreadsheetError
        || (cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
  }

  /** Full-width digits, the typographic minus, and the negatives of accounting. */
  private static String inPlainCharacters(String cell) {
    String text = cell.replace('\u2212', '-');
    if (text.charAt(0) >= FULL_WIDTH_FORMS) {
      text = Normalizer.normalize(text, Normalizer.Form.NFKC);
    }
    boolean marked = text.endsWith(")") || text.endsWith("-");
    return marked
        ? text.replaceFirst("^\\((\\d[\\d,]*+\\.\\d++)\\)$|^(\\d[\\d,]*+\\.\\d++)-$", "-$1$2")
        : text;
  }

  private static @Nullable Number number(String cell, boolean decimalComma) {
    if (cell.isEmpty() || Character.isLetter(cell.charAt(0))) {
      return null;
    }
    String text = inPlainCharacters(cell);
    if (GROUPED_BY_SPACES.matcher(text).matches()) {
      text = text.replaceAll("[\\h'\u2019]", "");
    } else if ((decimalComma ? GROUPED_BY_POINTS : GROUPED_BY_COMMAS).matcher(text).matches()) {
      text = text.replace(decimalComma ? "." : ",", "");
    }
    if (decimalComma) {
      return text.indexOf('.') >= 0 ? null : Values.number(text.replace(',', '.'));
    }
    return Values.number(text);
  }
}
