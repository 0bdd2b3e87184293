package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphCommandsTest {
  @TempDir static Path folder;

  private static Reply run(String line) {
    return Reply.of(folder, line);
  }

  @BeforeAll
  static void index() throws IOException {
    Files.writeString(
        folder.resolve("m.smi"), "CCO ethanol\nC1C broken\nCCCO propan 1-ol\nCCN =amine\n");
    Files.writeString(folder.resolve("t.csv"), "id,mass\nethanol,46\npropan 1-ol,60\n");
    Files.writeString(folder.resolve("q.smi"), "CO q1\nC(( q2\ncc q3\n");
    Files.writeString(folder.resolve("q.smarts"), "# patterns\n[OH] alcohol\n[N\n");
    Reply reply = run("index @c @m.smi --metadata @t.csv --json");
    assertEquals(3, reply.json().get("added").asInt());
    assertTrue(reply.err().contains("m.smi:2: 'C1C' is not valid SMILES"), reply.err());
  }

  @Test
  void eachOutputFormatHasTheHits() throws IOException {
    String search = "search @c CO --mode contains";
    assertEquals(
        List.of(
            "id           distance  smiles  metadata",
            "ethanol      1         CCO     mass=46",
            "propan 1-ol  2         CCCO    mass=60"),
        run(search).lines());
    assertEquals(List.of("2"), run(search + " --count").lines());
    assertEquals(
        "1,1,ethanol,1,true,,CCO,\"{\"\"mass\"\":46}\"", run(search + " --csv").lines().get(1));
    assertEquals(
        List.of("1 Q0 ethanol 1 2 kindred", "1 Q0 propan%201-ol 2 1 kindred"),
        run(search + " --trec").lines());
    assertEquals(
        "propan 1-ol",
        run(search + " --sort mass --descending -k 1 --json").json().at("/hits/0/id").asText());
    assertTrue(run("search @c N --mode contains --csv").out().contains(",'=amine,"));
  }

  @Test
  void aBatchGoesOnPastABadQuery() {
    Reply reply = run("search @c --queries @q.smi --mode contains --count");
    assertEquals(List.of("q1\t2", "q3\t0"), reply.lines());
    assertTrue(reply.err().contains("q.smi:2"));
    reply = run("search @c --queries @q.smarts --format smarts --json");
    assertTrue(reply.lines().get(0).startsWith("{\"query\":\"alcohol\",\"mode\":\"contains\""));
    assertTrue(reply.err().contains("q.smarts:3"), reply.err());
  }

  @Test
  void patternsAreKnownByTheirFilesNameAndMayBeQuoted() throws IOException {
    Files.writeString(
        folder.resolve("quoted.smarts"),
        "SMARTS,name\n\"[N,S]\",\"amine, or thiol\"\n\"[OH]\",alcohol,2\n");
    Reply reply = run("search @c --queries @quoted.smarts --count");
    assertEquals(List.of("amine, or thiol\t1", "alcohol\t2"), reply.lines());
    assertTrue(run("search @c [#6][N,S]").err().contains("give it as SMARTS"));
  }

  @Test
  void anIncompleteSearchWarnsAndSucceeds() throws IOException {
    Reply reply = run("search @c CO --mode edit --timeout 0.000001ms --json");
    assertFalse(reply.json().get("complete").asBoolean());
    assertTrue(reply.err().contains("warning: the search is incomplete"));
  }

  @Test
  void compareAndInspect() throws IOException {
    JsonNode path = run("compare CCO CC=N --costs node-relabel=0.5 --json").json();
    assertEquals(1.5, path.get("distance").asDouble());
    assertEquals("node-relabel", path.at("/edits/0/operation").asText());
    JsonNode facts = run("inspect @m.smi --json").json();
    assertEquals(
        List.of(3, 10, 7),
        Stream.of("graphs", "nodes", "edges").map(f -> facts.get(f).asInt()).toList());
  }

  @Test
  void anEncoderIsTrainedAddedAndUsed() throws IOException {
    Stream<String> chains =
        IntStream.range(0, 60)
            .mapToObj(i -> "C".repeat(2 + i % 7) + "NOS".charAt(i % 3) + "C".repeat(i % 4));
    Files.write(folder.resolve("chains.smi"), chains.toList());
    JsonNode trained =
        run("train @chains.smi --task edit --costs edge-delete=2 --steps 5 --out @ged.kenc --json")
            .json();
    assertEquals(5, trained.at("/provenance/steps").asInt());
    assertEquals(
        trained.get("provenance"), run("inspect @ged.kenc --json").json().get("provenance"));
    assertEquals(
        60,
        run("index @chains @chains.smi --encoder @ged.kenc --json").json().get("added").asInt());
    assertEquals("ged", run("info @chains --json").json().at("/encoders/0/name").asText());
    String search = "search @chains CCN --mode edit --approximate --encoder ged --json";
    assertEquals(10, run(search + " --costs edge-delete=2").json().get("hits").size());
    assertEquals(Main.WRONG_CALL, run(search).exit());

    run("train @chains.smi --encoder monotone --steps 5 --out @screen.kenc").lines();
    run("index @chains --encoder @screen.kenc").lines();
    assertEquals(List.of("20"), run("search @chains CS --mode contains --count").lines());
    assertEquals(1, run("delete @chains chains.smi:3 nobody --json").json().get("deleted").asInt());
    assertEquals(List.of("19"), run("search @chains CS --mode contains --count").lines());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "serach | 2 | Did you mean",
        "search @c | 2 | give one of QUERY",
        "search @c CC --id x | 2 | give only one of",
        "search @c CC --mode near | 2 | choose from contains",
        "search @c CC -k 0 | 2 | k must be at least 1",
        "search @c CC -k 2 --all | 2 | give only one of",
        "search @c CC --count | 2 | nothing to count",
        "search @c CC --matches 1 | 2 | not to similar",
        "search @c CC --mode contains --matches some | 2 | a whole number or all",
        "search @c CC --induced | 2 | induced applies to",
        "search @c CC --mode edit --costs node-insert=-1 | 2 | must cost 0 or more",
        "search @c CC --mode edit --costs node-insert | 2 | needs a number",
        "search @c CC --mode lineage | 2 | holds graphs",
        "search @c CC --timeout soon | 2 | is no time",
        "search @c CC --encoder x | 2 | it has default",
        "search @c C1C | 1 | not valid SMILES",
        "search @c query.mol | 1 | no such file",
        "search @c @m.smi | 1 | holds several graphs",
        "search @c --id x | 1 | no item 'x'",
        "search @nowhere CC | 1 | there is no collection",
        "search @. CC | 1 | is a folder of collections; name one: ",
        "index @c --encoder gin | 1 | kindred train PATH --encoder gin",
        "index @c | 2 | name the files",
        "index @d @absent.smi | 1 | absent.smi",
        "index @d @m.smi --strict | 1 | m.smi:2",
        "index @c @m.smi --encoder @t.csv | 1 | t.csv",
        "delete @c nobody | 1 | no item 'nobody'",
        "serve @nowhere | 1 | no such folder"
      })
  void aFailureIsOneSentence(String line, int exit, String message) {
    Reply reply = run(line);
    assertEquals(exit, reply.exit(), reply.err());
    assertTrue(reply.err().startsWith("kindred: ") && reply.err().contains(message), reply.err());
    assertFalse(reply.err().contains("Exception"), reply.err());
    assertEquals("", reply.out());
  }
}
