package io.kindred.storage.table;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Archive;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import io.kindred.storage.text.Xml;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parts of an xlsx file that its sheets share. */
final class Workbook {
  static final String CONTENTS = "xl/workbook.xml";

  private static final int FIRST_DATE_FORMAT = 14;
  private static final int LAST_DATE_FORMAT = 22;

  private final Source source;
  private final Archive archive;
  private final Map<String, String> sheetParts = new LinkedHashMap<>();
  private final List<String> strings = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();
  private LocalDate dayZero = LocalDate.of(1899, 12, 30);

  Workbook(Source source, Archive archive) {
    this.source = source;
    this.archive = archive;
    archive.checkExpansion();
    Map<String, String> targets = new HashMap<>();
    parse("xl/_rels/workbook.xml.rels", (text, xml) -> readTargets(xml, targets));
    parse(CONTENTS, (text, xml) -> readSheets(xml, targets));
    if (archive.entry("xl/sharedStrings.xml").isPresent()) {
      parse("xl/sharedStrings.xml", this::readStrings);
    }
    if (archive.entry("xl/styles.xml").isPresent()) {
      parse("xl/styles.xml", (text, xml) -> readStyles(xml));
    }
  }

  /** The visible sheets by name, in order. */
  Map<String, RowSource> sheets() {
    Map<String, RowSource> sheets = new LinkedHashMap<>();
    sheetParts.forEach((name, part) -> sheets.put(name, new SheetRows(this, part)));
    return sheets;
  }

  void parse(String part, BiConsumer<Text, Xml> reader) {
    Source entry =
        archive
            .entry(part)
            .orElseThrow(
                () -> new InputException(source.name(), "not a whole xlsx file: it lacks " + part));
    try (Text text = Text.open(entry, ReadOptions.DEFAULT, new Notes())) {
      reader.accept(text, new Xml(text));
    }
  }

  private static void readTargets(Xml xml, Map<String, String> targets) {
    while (xml.nextInside(0)) {
      String target = xml.attribute("Target", "");
      targets.put(
          xml.attribute("Id", ""), target.startsWith("/") ? target.substring(1) : "xl/" + target);
    }
  }

  private void readSheets(Xml xml, Map<String, String> targets) {
    while (xml.nextInside(0)) {
      if (xml.name().equals("sheet") && xml.attribute("state", "visible").equals("visible")) {
        sheetParts.put(
            xml.attribute("name", ""), targets.getOrDefault(xml.attribute("id", ""), ""));
      } else if (xml.attribute("date1904", "").matches("1|true")) {
        dayZero = LocalDate.of(1904, 1, 1);
      }
    }
  }

  private void readStrings(Text text, Xml xml) {
    long characters = 0;
    xml.enterRoot("sst");
    while (xml.nextChild(1)) {
      text.startRecord();
      String string = richText(xml);
      strings.add(string);
      // An empty string still costs its object.
      characters += string.length() + 48;
      if (characters > 8L * Limits.RECORD_CHARACTERS) {
        throw new InputException(
            source.name(), "the workbook holds too much text; save it as CSV" + Limits.MORE_MEMORY);
      }
    }
  }

  /** The runs of text in the current element, without the reading aids of Japanese cells. */
  static String richText(Xml xml) {
    StringBuilder text = new StringBuilder();
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      if (xml.name().equals("t")) {
        text.append(xml.content());
      } else if (xml.name().equals("r")) {
        text.append(richText(xml));
      }
    }
    return Words.clean(text.toString().replace("_x000D_", ""));
  }

  private void readStyles(Xml xml) {
    Set<String> dateFormats = new HashSet<>();
    IntStream.rangeClosed(FIRST_DATE_FORMAT, LAST_DATE_FORMAT)
        .forEach(id -> dateFormats.add(String.valueOf(id)));
    while (xml.nextInside(0)) {
      if (xml.name().equals("numFmt")) {
        String code =
            xml.attribute("formatCode", "").replaceAll("\"[^\"]*+\"|\\[[^]]*+]|\\\\.", "");
        if (code.matches("(?is).*[yd].*")) {
          dateFormats.add(xml.attribute("numFmtId", ""));
        }
      } else if (xml.name().equals("cellXfs")) {
        for (int style = 0, depth = xml.depth(); xml.nextChild(depth); style++) {
          dateStyles.set(style, dateFormats.contains(xml.attribute("numFmtId", "0")));
        }
      }
    }
  }

  /** The shared string with that number, or null. */
  @Nullable String string(int number) {
    return number >= 0 && number < strings.size() ? strings.get(number) : null;
  }

  /** A number as its style shows it: a date in ISO form, else in its shortest spelling. */
  String number(String written, int style) {
    Number number = Values.number(written);
    if (number == null
        || style < 0
        || !dateStyles.get(style)
        || Math.abs(number.doubleValue()) > 1e7) {
      return Values.canonicalNumber(written);
    }
    long seconds = Math.round(number.doubleValue() * Duration.ofDays(1).toSeconds());
    return dayZero.atStartOfDay().plusSeconds(seconds).toString().replaceFirst("T00:00$", "");
  }
}
