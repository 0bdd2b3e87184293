package io.kindred.storage.table;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Words;
import io.kindred.storage.text.Xml;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The rows of one sheet of a workbook. A formula gives the value that was saved with it. */
record SheetRows(Workbook workbook, String part) implements RowSource {

  @Override
  public char delimiter() {
    return ',';
  }

  @Override
  public void visit(Predicate<Row> visitor) {
    workbook.parse(
        part,
        (text, xml) -> {
          long line = 0;
          while (xml.nextInside(0)) {
            if (xml.name().equals("row")) {
              text.startRecord();
              line = Math.max(line + 1, number(xml.attribute("r", "")));
              Row row = new Row(line, readCells(xml));
              if (!row.cells().isEmpty() && !visitor.test(row)) {
                return;
              }
            }
          }
        });
  }

  private List<String> readCells(Xml xml) {
    List<String> cells = new ArrayList<>();
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      int column = column(xml);
      String value = readValue(xml);
      while (cells.size() < column) {
        cells.add("");
      }
      cells.add(value);
    }
    return cells;
  }

  /** The column of a reference such as {@code AB12}, from 0; -1 if the cell has none. */
  private static int column(Xml xml) {
    String reference = xml.attribute("r", "");
    int column = 0;
    for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A'; i++) {
      column = column * 26 + reference.charAt(i) - 'A' + 1;
      if (column > Limits.COLUMNS) {
        throw new InputException(xml.place(), "no sheet has a cell " + Words.quote(reference));
      }
    }
    return column - 1;
  }

  private String readValue(Xml xml) {
    String type = xml.attribute("t", "n");
    int style = number(xml.attribute("s", "0"));
    String reference = xml.attribute("r", "");
    boolean formula = false;
    String value = "";
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      formula |= xml.name().equals("f");
      if (xml.name().equals("v")) {
        value = Words.clean(xml.content());
      } else if (xml.name().equals("is")) {
        value = Workbook.richText(xml);
      }
    }
    if (value.isEmpty()) {
      // A formula that gives empty text has the type of text.
      if (formula && !type.equals("str")) {
        workbook.notes.add(
            "formulas in column "
                + reference.replaceAll("\\d", "")
                + " have no saved values, and count as empty; open the workbook in a spreadsheet and save it");
      }
      return value;
    }
    return switch (type) {
      case "n" -> workbook.number(value, style);
      case "b" -> String.valueOf(value.equals("1"));
      case "e" -> "";
      case "s" -> sharedString(value, xml);
      default -> Workbook.unescape(value);
    };
  }

  private String sharedString(String reference, Xml xml) {
    String string = workbook.string(number(reference));
    if (string == null) {
      throw new InputException(xml.place(), "a cell refers to text that the workbook lacks");
    }
    return string;
  }

  private static int number(String text) {
    return Words.isDigits(text) && text.length() < 10 ? Integer.parseInt(text) : -1;
  }
}
