package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Json;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import java.util.List;

/** One JSON graph a line, so that a broken line costs only its own graph. */
public final class JsonLinesFormat implements GraphFormat {
  /** So many records are parsed at once, for the report to tell what was guessed of them. */
  private static final int NOTED_RECORDS = 20;

  @Override
  public String name() {
    return "jsonl";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    List<String> lines = sample.lines();
    long objects =
        lines.stream().filter(line -> line.startsWith("{") && line.endsWith("}")).count();
    boolean hinted = sample.hasExtension("jsonl", "ndjson");
    if (hinted && !sample.firstLine().matches("\\{|\\[.*") && sample.text().contains("\"nodes\"")) {
      return true;
    }
    return 2 * objects > lines.size()
        && (hinted || lines.size() > 1)
        && sample.firstLine().endsWith("}")
        && JsonFormat.holdsGraphs(sample);
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      for (long count = 0; ; count++) {
        String line = text.readContentLine();
        if (line == null) {
          return;
        }
        String place = text.place();
        JsonGraphs.Origin origin =
            new JsonGraphs.Origin(place, reading.id(""), reading.options(), reading.notes());
        JsonRecord record = new JsonRecord(() -> Json.parseLine(line, place), origin);
        if (count < NOTED_RECORDS) {
          reading.emitParsed(record);
        } else {
          reading.emit(record);
        }
      }
    }
  }
}
