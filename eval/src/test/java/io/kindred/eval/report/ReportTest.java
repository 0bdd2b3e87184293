package io.kindred.eval.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path folder;

  @Test
  void writesTheFiguresAndTheirOriginsInEachFormat() throws IOException {
    Journal journal = new Journal(null).recordSetting("seed", 7);
    journal.recordData("letters", Files.writeString(folder.resolve("letters"), "abc"));
    ResultTable bars = new ResultTable("Bars", "name", "y").add("<b>", 0.5).add("=a,b", Double.NaN);
    ResultTable lines =
        new ResultTable("Lines", "name", "x", "y")
            .add("a", 0, 0.25)
            .add("a", 10, 0.75)
            .plot(new Plot("name", "x", "y", Plot.Scale.LOGARITHMIC));
    String html = Files.readString(new Report("r", journal, List.of(bars, lines)).writeTo(folder));

    assertEquals(Charts.canDraw() ? 3 : 1, html.split("src=\"data:image/png", -1).length);
    assertTrue(html.contains("&lt;b>") && !html.contains("<b>"));
    assertEquals(
        "table,name,y,x\nBars,<b>,0.5,\nBars,\"'=a,b\",NaN,\nLines,a,0.25,0\nLines,a,0.75,10\n",
        Files.readString(folder.resolve("r.csv")));
    JsonNode json = new ObjectMapper().readTree(folder.resolve("r.json").toFile());
    assertEquals(0.75, json.at("/tables/1/rows/1/2").asDouble());
    assertEquals(7, json.at("/settings/seed").asInt());
    assertTrue(json.at("/sha256/letters").asText().startsWith("ba7816bf8f01cfea"));
    assertEquals(Runtime.version().toString(), json.at("/versions/java").asText());
  }

  @Test
  void resumesOnlyTheStepOfTheSameKey() throws IOException {
    assertEquals(1, new Journal(folder).resume("a", Integer.class, () -> 1));
    assertEquals(1, new Journal(folder).resume("a", Integer.class, () -> 2));
    assertEquals(3, new Journal(folder).resume("b", Integer.class, () -> 3));
  }

  @Test
  void refusesAFileAsItsFolder() throws IOException {
    Path file = Files.createFile(folder.resolve("taken"));
    assertEquals(
        "the report needs a folder, but it is a file",
        assertThrows(InputException.class, () -> Report.prepare(file)).reason());
  }
}
