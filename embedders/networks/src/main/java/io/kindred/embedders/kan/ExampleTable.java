package io.kindred.embedders.kan;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.table.Grid;
import io.kindred.storage.table.Row;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A table of a KAN's inputs, in their order, and perhaps its targets.
 *
 * @param labelled the rows with their targets, if any were named
 * @param notes what was guessed or left out
 */
public record ExampleTable(double[][] inputs, Optional<Examples> labelled, List<String> notes) {
  /**
   * Reads a CSV, TSV or xlsx file, with or without a header. A column {@code id} is passed over.
   *
   * @param targets one column of numbers for each output; or, for a KAN of several outputs, one
   *     column of classes numbered from 0; or none
   * @throws InputException if the table does not fit the KAN, or a cell is no number
   */
  public static ExampleTable read(Source source, Kan kan, List<String> targets) {
    return read(source, new Model("KAN", kan.width(0), kan.width(kan.depth())), targets);
  }

  /** The same for inputs alone, of any network that takes this many. */
  public static ExampleTable readInputs(Source source, int width) {
    return read(source, new Model("network", width, 0), List.of());
  }

  private record Model(String name, int inputs, int outputs) {}

  private static ExampleTable read(Source source, Model model, List<String> targets) {
    Notes notes = new Notes();
    Sample sample = Sample.of(source, ReadOptions.DEFAULT);
    try (Grid grid = Grid.open(sample, notes, cell -> Values.number(cell) != null)) {
      List<Integer> targetColumns = targets.stream().map(grid::require).toList();
      List<Integer> inputColumns =
          IntStream.range(0, grid.names().size())
              .filter(column -> !targetColumns.contains(column) && column != grid.find("id"))
              .boxed()
              .toList();
      if (inputColumns.size() != model.inputs) {
        throw grid.fault(
            "the %s takes %d inputs, but the table has %d columns that --target does not name"
                .formatted(model.name, model.inputs, inputColumns.size()));
      }
      int outputs = model.outputs;
      if (targets.size() > 1 && targets.size() != outputs) {
        throw grid.fault(
            "the KAN has " + outputs + " outputs, but " + targets.size() + " targets are named");
      }
      boolean classes = targets.size() == 1 && outputs > 1;
      Function<Row, Metadata> typed = grid.typed(column -> true);
      List<double[]> inputs = new ArrayList<>();
      List<double[]> wanted = new ArrayList<>();
      grid.forEach(
          row -> {
            Cells cells = new Cells(grid, row, typed.apply(row));
            inputs.add(cells.numbers(inputColumns));
            wanted.add(
                classes
                    ? cells.marks(targetColumns.get(0), outputs)
                    : cells.numbers(targetColumns));
          });
      if (inputs.isEmpty()) {
        throw new InputException(source.name(), "the table has no rows");
      }
      Examples all =
          new Examples(
              inputs.toArray(double[][]::new),
              wanted.toArray(double[][]::new),
              classes ? Loss.CROSS_ENTROPY : Loss.SQUARED);
      return new ExampleTable(
          all.inputs(), targets.isEmpty() ? Optional.empty() : Optional.of(all), notes.toList());
    }
  }

  private record Cells(Grid grid, Row row, Metadata typed) {
    Cells {
      Optional<String> misfit = grid.misfit(row);
      if (misfit.isPresent()) {
        throw new InputException(grid.place(row), misfit.get());
      }
    }

    double[] numbers(List<Integer> columns) {
      return columns.stream().mapToDouble(this::number).toArray();
    }

    double[] marks(int column, int classes) {
      double label = number(column);
      if (label != Math.rint(label) || label < 0 || label >= classes) {
        throw fault(column, "a class from 0 to " + (classes - 1));
      }
      double[] marks = new double[classes];
      marks[(int) label] = 1;
      return marks;
    }

    /** One bad cell can make its whole column text, so a cell is also tried by itself. */
    private double number(int column) {
      Number number =
          typed.asMap().get(grid.names().get(column)) instanceof Number known
              ? known
              : Values.number(row.cell(column));
      if (number == null || !Double.isFinite(number.doubleValue())) {
        throw fault(column, "a number");
      }
      return number.doubleValue();
    }

    private InputException fault(int column, String expected) {
      return new InputException(
          grid.place(row),
          "column %s holds %s, not %s"
              .formatted(
                  Words.quote(grid.names().get(column)), Words.quote(row.cell(column)), expected));
    }
  }
}
