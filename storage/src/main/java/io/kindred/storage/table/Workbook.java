package io.kindred.storage.table;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Archive;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import io.kindred.storage.text.Xml;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parts of an xlsx file that its sheets share. */
final class Workbook {
  static final String CONTENTS = "xl/workbook.xml";

  /** How a workbook spells a character that XML cannot hold. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  final Notes notes;

  private final Source source;
  private final Archive archive;
  private final Map<String, String> sheetParts = new LinkedHashMap<>();
  private final List<String> strings = new ArrayList<>();
  private final List<CellFormat> styles = new ArrayList<>();
  private boolean from1904;

  Workbook(Source source, Archive archive, Notes notes) {
    this.notes = notes;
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
        from1904 = true;
      }
    }
  }

  private void readStrings(Text text, Xml xml) {
    long characters = 0;
    xml.enterRoot("sst");
    while (xml.nextChild(1)) {
      text.startRecord();
      String string = unescape(richText(xml));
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
    return text.toString();
  }

  static String unescape(String text) {
    if (!text.contains("_x")) {
      return Words.clean(text);
    }
    String plain =
        ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))));
    return Words.clean(plain.replace("\r", ""));
  }

  private void readStyles(Xml xml) {
    Map<String, CellFormat> own = new HashMap<>();
    while (xml.nextInside(0)) {
      if (xml.name().equals("numFmt")) {
        own.putIfAbsent(
            xml.attribute("numFmtId", ""), CellFormat.ofCode(xml.attribute("formatCode", "")));
      } else if (xml.name().equals("cellXfs")) {
        for (int depth = xml.depth(); xml.nextChild(depth); ) {
          styles.add(own.computeIfAbsent(xml.attribute("numFmtId", "0"), CellFormat::builtIn));
        }
      }
    }
  }

  /** The shared string with that number, or null. */
  @Nullable String string(int number) {
    return number >= 0 && number < strings.size() ? strings.get(number) : null;
  }

  /** A number as its style shows it. */
  String number(String written, int style) {
    return (style >= 0 && style < styles.size() ? styles.get(style) : CellFormat.NUMBER)
        .show(written, from1904);
  }
}
