package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectionsCommandTest {
  @TempDir Path folder;

  /** On the path 0-1-2-3, values move outwards from node 1. */
  @BeforeEach
  void writeSamples() throws IOException {
    Files.writeString(
        folder.resolve("path.json"), "{\"nodes\":[0,1,2,3],\"edges\":[[0,1],[1,2],[2,3]]}");
    Random random = new Random(1);
    List<String> rows = new ArrayList<>(List.of("id,before,after"));
    for (int sample = 0; sample < 80; sample++) {
      int[] before = random.ints(4, -9, 10).toArray();
      int[] after = {before[1], 0, before[1], before[2]};
      for (int node = 0; node < 4; node++) {
        rows.add("s" + sample + "@" + node + "," + before[node] + "," + after[node]);
      }
    }
    Files.write(folder.resolve("samples.csv"), rows);
    Files.write(folder.resolve("short.csv"), rows.subList(0, rows.size() - 1));
    Files.write(folder.resolve("header.csv"), rows.subList(0, 1));
    Files.write(folder.resolve("unmeasured.csv"), List.of("id,before,after", "s@0,1,", "s@1,2,"));
    Files.write(
        folder.resolve("typed.csv"),
        Stream.concat(
                Stream.of("ID,Before,After,Remarks"),
                rows.stream().skip(1).map(row -> row + ",checked"))
            .toList());
  }

  @Test
  void learnsWhichWayValuesMove() throws IOException {
    String line = "directions @path.json --samples @samples.csv --json --set targets=after";
    List<Double> leanings = new ArrayList<>();
    for (String edge :
        Reply.of(folder, line + " --set layers=1 --set width=8 --set rate=0.02").lines()) {
      leanings.add(new ObjectMapper().readTree(edge).at("/angles/0").asDouble() - Math.PI / 4);
    }

    assertEquals(3, leanings.size());
    assertTrue(
        leanings.get(0) * leanings.get(1) < -0.2 && leanings.get(1) * leanings.get(2) > 0.2,
        "" + leanings);
  }

  @Test
  void capitalsAndAColumnOfRemarksChangeNothing() {
    String line = "directions @path.json --set targets=after --set epochs=1 --samples ";
    Reply typed = Reply.of(folder, line + "@typed.csv");
    assertEquals(Reply.of(folder, line + "@samples.csv").lines(), typed.lines());
    assertTrue(typed.err().contains("'Remarks' has no numbers"), typed.err());
  }

  @ParameterizedTest
  @CsvSource({
    "@samples.csv, with --set targets",
    "@short.csv --set targets=after, s79@3",
    "@header.csv --set targets=after, no column of numbers",
    "@unmeasured.csv --set targets=after, no row has a value in after"
  })
  void saysWhatTheTableLacks(String arguments, String cause) {
    Reply reply = Reply.of(folder, "directions @path.json --samples " + arguments);

    assertEquals(1, reply.exit());
    assertTrue(reply.err().contains(cause), reply.err());
  }
}
