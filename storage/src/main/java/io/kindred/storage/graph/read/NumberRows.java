package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers that a learning data set gives each node or edge of one graph. They are features, and
 * may also code a kind, which becomes the label. Not thread-safe.
 */
public final class NumberRows {
  /** Wider rows of whole numbers count words or the like, and their first is not a kind. */
  private static final int MOST_CODES = 16;

  /**
   * Narrower rows of whole numbers are codes that may look one-hot by chance, as OGB's bonds do.
   */
  private static final int FEWEST_ONE_HOT = 4;

  private float[] values = {};
  private int count;
  private int width;

  /** Whether all were written without a decimal point. */
  private boolean whole = true;

  /**
   * Adds a row of numbers or booleans.
   *
   * @param fault names the place of a bad row
   */
  public void add(List<String> row, Function<String, InputException> fault) {
    if (count > 0 && row.size() != width) {
      throw fault.apply(
          "expected %d numbers, as before, but found %d".formatted(width, row.size()));
    }
    width = row.size();
    long needed = (count + 1L) * width;
    if (needed > Limits.RECORD_CHARACTERS) {
      throw fault.apply(
          "a graph has over " + Limits.RECORD_CHARACTERS + " features" + Limits.MORE_MEMORY);
    } else if (needed > values.length) {
      values = Arrays.copyOf(values, (int) (needed + needed / 2));
    }
    for (int column = 0; column < width; column++) {
      values[count * width + column] = parse(row.get(column), fault);
    }
    count++;
  }

  private float parse(String cell, Function<String, InputException> fault) {
    whole &= Words.isDigits(cell.startsWith("-") ? cell.substring(1) : cell);
    Boolean truth = Values.truth(cell);
    try {
      float value = truth != null ? (truth ? 1 : 0) : Float.parseFloat(cell);
      // Java would also take 3f and 3d.
      if (Float.isFinite(value)
          && (truth != null || !Character.isLetter(cell.charAt(cell.length() - 1)))) {
        return value;
      }
    } catch (NumberFormatException e) {
      // It is refused below, as NaN is.
    }
    throw fault.apply(Words.quote(cell) + " is not a finite number");
  }

  public int count() {
    return count;
  }

  /** All numbers, row after row. */
  public float[] values() {
    return Arrays.copyOf(values, count * width);
  }

  /** The columns that the options choose by their numbers from 1, else all; row after row. */
  public float[] features(ReadOptions options, String place) {
    int[] columns = columns(options.featureColumn(), place);
    if (columns.length == 0) {
      return ReadOptions.NONE.equals(options.featureColumn()) ? new float[0] : values();
    }
    float[] chosen = new float[count * columns.length];
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = values[i / columns.length * width + columns[i % columns.length]];
    }
    return chosen;
  }

  private int[] columns(@Nullable String list, String place) {
    if (count == 0 || list == null || !list.matches("\\d{1,9}+(?:,\\d{1,9}+)*+")) {
      return new int[0];
    }
    int[] columns =
        Arrays.stream(list.split(",", -1)).mapToInt(n -> Integer.parseInt(n) - 1).toArray();
    if (Arrays.stream(columns).anyMatch(column -> column < 0 || column >= width)) {
      throw new InputException(
          place, "the nodes have the columns 1 to %d, not all of %s".formatted(width, list));
    }
    return columns;
  }

  /**
   * Each row's label: the chosen columns, else the place of the 1 in one-hot rows, else the first
   * of a few whole numbers, else none.
   *
   * @param owner {@code node} or {@code edge}
   * @param chosen numbers of columns from 1, with commas between them
   */
  public IntFunction<String> labels(
      String owner, @Nullable String chosen, String place, Notes notes) {
    int[] columns = columns(chosen, place);
    if (count == 0 || width == 0) {
      return row -> "";
    } else if (columns.length > 0) {
      return row ->
          Arrays.stream(columns).mapToObj(c -> text(row, c)).collect(Collectors.joining("/"));
    } else if (width >= (whole ? FEWEST_ONE_HOT : 2)
        && IntStream.range(0, count).allMatch(row -> hot(row) >= 0)) {
      notes.add(owner + " labels are the place of the 1 in their one-hot features");
      return row -> Integer.toString(hot(row));
    } else if (width <= MOST_CODES
        && IntStream.range(0, count * width).allMatch(i -> values[i] == Math.rint(values[i]))) {
      notes.add(owner + " labels are the first column of their features");
      return row -> text(row, 0);
    }
    notes.add(owner + "s are unlabelled, as their features code no kind");
    return row -> "";
  }

  private String text(int row, int column) {
    return Values.canonicalNumber(Float.toString(values[row * width + column]));
  }

  /** The column of the row's only 1 among zeros, or -1. */
  private int hot(int row) {
    int found = -1;
    for (int column = 0; column < width; column++) {
      float value = values[row * width + column];
      if (value != 0 && (value != 1 || found >= 0)) {
        return -1;
      }
      found = value == 1 ? column : found;
    }
    return found;
  }
}
