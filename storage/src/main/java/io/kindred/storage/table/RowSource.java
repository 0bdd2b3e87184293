package io.kindred.storage.table;

import io.kindred.storage.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Rows that can be gone through any number of times. */
interface RowSource {
  /** Shows each row that is not empty to the visitor, until that returns false. */
  void visit(Predicate<Row> visitor);

  /** The character between cells; a comma for a spreadsheet, whose numbers have decimal points. */
  char delimiter();

  /** The names of the columns, if the file states them and their types apart from its rows. */
  default Optional<List<String>> statedNames() {
    return Optional.empty();
  }

  /** The first rows. Damage among them is left for whoever reads the whole table. */
  default List<Row> first(int count) {
    List<Row> rows = new ArrayList<>();
    try {
      visit(row -> rows.add(row) && rows.size() < count);
    } catch (InputException damage) {
      if (rows.isEmpty()) {
        throw damage;
      }
    }
    return rows;
  }
}
