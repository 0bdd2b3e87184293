package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanCheckpoints;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.PykanFiles;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PruneCommandTest {
  private final Random random = new Random(1);
  private final Kan kan =
      Kan.random(List.of(2, 4, 3, 2), SplineBasis.uniform(5, 3, Range.UNIT), random);
  @TempDir Path folder;

  @BeforeEach
  void writeTheKan() throws IOException {
    double[][] rows = NumberTables.uniform(60, List.of(Range.UNIT, Range.UNIT), random);
    PykanFiles.write(folder.resolve("0.1"), kan, rows);
    Stream<String> lines =
        Arrays.stream(rows).map(x -> x[0] + "," + x[1] + "," + (x[0] > 0 ? 1 : 0));
    Files.write(folder.resolve("rows.csv"), Stream.concat(Stream.of("a,b,side"), lines).toList());
    Files.writeString(folder.resolve("bad.csv"), "a,b\n1,2\n3,tall\n");
    Files.writeString(folder.resolve("bare.csv"), "0.5,0.25\n-0.5,0.75\n");
  }

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  @Test
  void itWritesTheSmallerKanWhoseErrorItReports() throws IOException {
    JsonNode report = run("prune @0.1 --number 2,1 --out @small/0.0 --json").json();
    assertEquals("cache", report.get("inputs").asText());
    assertEquals(4, report.at("/layers/0/shares").size());
    Path state = folder.resolve("small/0.0_state");
    try (Checkpoint checkpoint = CheckpointFiles.open(state)) {
      Kan small = KanCheckpoints.read(checkpoint);
      assertEquals(List.of(2, 2, 2, 2), small.widths());
      double[][] rows = PykanFiles.cachedInputs(state, small).orElseThrow();
      assertEquals(
          NumberTables.rmse(kan.apply(rows), small.apply(rows)),
          report.get("errorAdded").asDouble(),
          1e-6);
    }
  }

  @Test
  void itRetrainsOnATablesClassesAndFitsFormulas() throws IOException {
    JsonNode report =
        run("prune @0.1_state --number 2 --game validation --inputs @rows.csv --target side"
                + " --retrain 100 --rate 0.05 --backend simd --functions x --json")
            .json();
    assertEquals("retrained", report.at("/stages/2/name").asText());
    assertTrue(report.at("/stages/2/accuracy").asDouble() > 0.9, report.toString());
    assertFalse(report.get("formulas").isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "--method magnitude --threshold 100, '[2,1,1,2]'",
    "--method attribution --ratio 1, '[2,1,1,2]'",
    "--method random --number 1 --inputs grid, '[2,3,2,2]'",
    "--method oracle --threshold 100, '[2,1,1,2]'",
    "--method dropkan --ratio 0, '[2,4,3,2]'",
    "--number 0 --inputs @bare.csv, '[2,4,3,2]'"
  })
  void everyMethodRuns(String options, String widths) throws IOException {
    assertEquals(widths, run("prune @0.1 --json " + options).json().get("widths").toString());
  }

  @Test
  void aZooTrainsAnEncoderThatPredictsAndPrunes() throws IOException {
    assertEquals(0, run("zoo kan --out @zoo --count 3").exit());
    JsonNode trained =
        run("train @zoo --encoder ws-kan --labels @zoo/labels.csv --out @kan.encoder --steps 20"
                + " --backend simd --set hidden=8 --set layers=1 --json")
            .json();
    assertEquals(3, trained.at("/provenance/mask.inputs.cache").asInt());
    JsonNode predictions =
        run("predict @zoo/model-00000_state --encoder @kan.encoder --json")
            .json()
            .get("predictions");
    assertTrue(predictions.has("predicted.accuracy"));
    JsonNode pruned = run("prune @zoo/model-00000_state --encoder @kan.encoder --json").json();
    int edges = pruned.at("/stages/1/edges").asInt();
    assertTrue(
        edges < 536 && edges <= Math.round(536 * predictions.get("predicted.mask.kept").asDouble()),
        pruned.toString());
    assertTrue(
        run("prune @0.1 --encoder @kan.encoder")
            .err()
            .contains("this encoder takes [49, any, any, 10]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--ratio 0.1 --number 1 | 2 | give only one of",
        "--ratio 20 | 2 | a ratio must lie between 0 and 1",
        "--method dropkan --number 1 | 2 | dropkan takes one --ratio",
        "--method random --game validation | 2 | apply to --method shapley",
        "--functions cosh | 2 | there is no function 'cosh'",
        "--out @0.1 | 2 | would overwrite the original",
        "--target side | 2 | that --inputs gives",
        "--inputs @rows.csv | 1 | takes 2 inputs, but the table has 3 columns",
        "--inputs @rows.csv --target a | 1 | not a class from 0 to 1",
        "--inputs @bad.csv | 1 | bad.csv:3: column 'b' holds 'tall', not a number"
      })
  void mistakesAreExplained(String options, int exit, String message) {
    Reply reply = run("prune @0.1 " + options);
    assertEquals(exit, reply.exit(), reply.err());
    assertTrue(reply.err().contains(message), reply.err());
  }
}
