package io.kindred.storage.graph.read.molecule;

import io.kindred.storage.Metadata;
import io.kindred.storage.graph.chem.SmilesText;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One molecule a line: its SMILES, then after a space or tab its name. */
public final class SmilesFormat implements GraphFormat {
  @Override
  public String name() {
    return "smiles";
  }

  @Override
  public List<String> extensions() {
    return List.of("smi", "smiles", "ism", "can", "cxsmiles");
  }

  @Override
  public boolean recognizes(Sample sample) {
    int plausible = 0;
    int prose = 0;
    for (String line : sample.lines()) {
      String word = line.substring(0, Words.endOfWord(line, 0));
      if (SmilesText.isPlausible(word)) {
        plausible++;
        prose += isAlsoProse(word) ? 1 : 0;
      }
    }
    return 2 * plausible > sample.lines().size() && prose < plausible;
  }

  /** Bullets, links, "I" and names such as {@code n1} pass for SMILES. */
  private static boolean isAlsoProse(String word) {
    return word.matches("[*/I]+|[a-z]\\d*|\\[[^\\]]{8,}].*");
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      for (String line; (line = text.readContentLine()) != null; ) {
        int end = Words.endOfWord(line, 0);
        String rest = Words.clean(line.substring(end));
        // CXSMILES puts stereo groups and query features between bars, before the name.
        int extension = rest.startsWith("|") ? rest.indexOf('|', 1) + 1 : 0;
        String smiles =
            line.substring(0, end) + (extension == 0 ? "" : " " + rest.substring(0, extension));
        String name = Words.clean(rest.substring(extension));
        int tab = name.indexOf('\t');
        Metadata metadata = tab < 0 ? Metadata.EMPTY : furtherColumns(name.substring(tab + 1));
        String id = reading.id(tab < 0 ? name : Words.clean(name.substring(0, tab)));
        reading.emit(new SmilesRecord(id, text.place(), smiles, metadata));
      }
    }
  }

  private static Metadata furtherColumns(String rest) {
    Map<String, Object> values = new LinkedHashMap<>();
    int column = 3;
    for (String cell : rest.split("\t", -1)) {
      String value = Words.clean(cell);
      if (!value.isEmpty()) {
        values.put("column" + column, Values.typed(value));
      }
      column++;
    }
    return Metadata.of(values);
  }
}
