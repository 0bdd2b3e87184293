package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.KindredCollection;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small files of the kinds that users bring, through the command line. */
class GraphCasesTest {
  @TempDir Path folder;

  @BeforeEach
  void copyCases() throws IOException, URISyntaxException {
    try (Stream<Path> cases = Files.list(Path.of(getClass().getResource("graph-cases").toURI()))) {
      for (Path file : cases.toList()) {
        Files.copy(file, folder.resolve(file.getFileName().toString()));
      }
    }
  }

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  private JsonNode hits(String line) throws IOException {
    return run("search @c " + line + " --json").json().get("hits");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          degree-host.graph | degree-host.graph:1 [7, 7, 8] {0-1 1-2}
          ogb.zip           | o:0 [5, 5, 7] {0-1 1-2}; o:1 [5, 5, 6, 7] {0-1 1-2 2-3}
          many-graphs.csv   | 0 [, , ] {0-1 1-2}; 1 [, , ] {0-1 0-2 1-2}
          triples.tsv       | triples.tsv:1 [, , , ] {0>1:capital_of 1>3:member_of 2>1:city_in}
          cycle6.adjlist    | cycle6.adjlist:1 [, , , , , ] {0-1 0-2 1-3 2-5 3-4 4-5}
          neo4j.graphml     | neo4j.graphml:1 [Person, City] {0>1:LIVES_IN}
          pyg.jsonl         | pyg.jsonl:1 [5, 5, 7] {0-1:0 1-2:1}
          two.gfu           | g [A, B, C] {0-1 1-2}; h [A, A] {0-1}
          path3.lad         | path3.lad:1 [, , ] {0-1 1-2}
          strict.dot        | strict.dot:1 [, ] {0>1:y}
          key.dot           | key.dot:1 [, ] {0>1:y}
          reopen.dot        | reopen.dot:1 [X, X] {}
          entity.gml        | entity.gml:1 [München, München] {0-1}
          networkx-a.gml    | networkx-a.gml:1 [gate, wire] {0-1}
          """)
  void graphs(String file, String expected) {
    assertEquals(expected, describe(file, record -> record.id() + " " + record.graph()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cjk-date.xlsx | a {made=2020-03-01}
          formats.xlsx  | 7 {runtime=12:00, price=1250.5, early=1900-01-15}
          escape.xlsx   | a_x0041_b {}; c~d {}
          hash-name.csv | ethanol {name=ethanol, note=a}; #5 red {name=#5 red, note=two~lines}; propane {name=propane, note=b}
          """)
  void tables(String file, String expected) {
    assertEquals(
        expected,
        describe(file, record -> record.id() + " " + record.metadata().asMap())
            .replaceAll("[\t\n]", "~"));
  }

  private String describe(String file, Function<GraphRecord, String> shown) {
    return GraphFiles.readAll(folder.resolve(file)).stream()
        .map(shown)
        .collect(Collectors.joining("; "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          inspect @gcc-two-functions.dot --split clusters | "graphs":2,"nodes":13,"edges":13
          inspect @triples.tsv --format edgelist          | "nodes":4,"edges":3
          inspect @pyg.jsonl                              | "graphs":1,"nodes":3,"edges":2
          inspect @formula.xlsx                           | formulas in column D have no saved values
          compare @networkx-a.gml @networkx-b.gml         | "distance":0,
          compare @networkx-a.gml @networkx-b.gml         | "names":["u7","n9"]
          compare @double-edge.json @single-edge.json     | "distance":1,
          compare @named-query.json @named-nodes.json     | "hitNames":["geneA","geneB"]
          """)
  void commands(String line, String expected) {
    Reply reply = run(line + " --json");
    assertTrue((reply.lines() + reply.err()).contains(expected), reply.toString());
  }

  @Test
  void searches() throws IOException {
    run("index @c @degree-host.graph @named-nodes.json @label-lists.json @single-edge.json")
        .lines();
    assertEquals(1, hits("@degree-query.graph --mode contains").size());
    assertEquals(1, hits("@person.json --mode contains").size());
    assertEquals(0, hits("@double-edge.json --mode contains").size());
    assertEquals(
        "[\"geneB\",\"geneC\"]",
        hits("@named-query.json --mode contains").at("/0/names").toString());
    assertTrue(
        run("search @c @named-query.json --mode contains").lines().get(1).endsWith("geneB,geneC"));
    assertTrue(
        run("search @c @named-query.json --mode contains --csv").lines().get(1).contains("geneC"));
    assertEquals(
        "geneC",
        hits("@named-query.json --mode contains --matches all").at("/0/mappingNames/0/1").asText());
    run("reindex @c --no-train").lines();
    Files.write(folder.resolve("dump.jsonl"), run("dump @c").lines());
    run("index @copy @dump.jsonl").lines();
    try (KindredCollection collection = KindredCollection.open(folder.resolve("copy"))) {
      assertEquals(
          List.of("geneA", "geneB", "geneC"),
          collection.get("net").orElseThrow().graph().orElseThrow().nodeNames());
    }
  }

  @Test
  void queriesAreReadAsTheCollectionWas() throws IOException {
    run("index @c @two-attributes.json @gcc-two-functions.dot --label-column op,width --split clusters")
        .lines();
    try (KindredCollection collection = KindredCollection.open(folder.resolve("c"))) {
      assertEquals(
          "[add/32, add/64, mul] {0-1:d}",
          collection.get("two-attributes.json:1").orElseThrow().graph().orElseThrow().toString());
    }
    assertEquals(1, hits("@two-attributes.json --mode same").size());
    assertEquals(0, hits("@two-attributes.json --mode same --label-column op").size());
    assertEquals(
        "gcc-two-functions.dot:sum\tgcc-two-functions.dot:sum",
        run("search @c --queries @gcc-two-functions.dot --mode same").lines().get(1));
    assertTrue(
        run("index @c @person.json")
            .err()
            .contains("earlier files were read with --label-column 'op,width' --split 'clusters'"));
  }

  /** The collection was made by release 0.1.0, from these same files. */
  @Test
  void aReleasedCollectionStillFindsItsOwnFiles() throws IOException {
    try (InputStream archive =
        getClass().getResourceAsStream("fixtures/release-0.1.0/graph-cases.zip")) {
      new ReleasedFolder(archive, folder).close();
    }
    List<String> files =
        List.of(
            "gcc-two-functions.dot",
            "strict.dot",
            "reopen.dot",
            "label-lists.json",
            "networkx-a.gml",
            "entity.gml",
            "double-edge.json",
            "degree-host.graph",
            "many-graphs.csv",
            "cycle6.adjlist",
            "neo4j.graphml");
    for (String step : List.of("info @c", "reindex @c --no-train")) {
      run(step).lines();
      for (String file : files) {
        assertEquals(1, hits("@" + file + " --mode edit --max-distance 0").size(), file);
      }
      Reply added = run("index @c @named-nodes.json @gcc-two-functions.dot");
      assertEquals(
          step.startsWith("info"),
          added.err().contains("format 1 does not keep the names"),
          added.err());
    }
    assertEquals("geneB", hits("@named-query.json --mode contains").at("/0/names/0").asText());
    assertEquals("true", run("info @c --json").json().at("/reading/verbatim").asText());
  }

  /** The graphs differ in nothing but a feature, which is far from 0. */
  @Test
  void featuresReachTrainingPredictionAndSearch() throws IOException {
    String graph =
        "{\"id\":\"g%d\",\"class\":\"%s\",\"nodes\":[{\"id\":0,\"mass\":%d},{\"id\":1,\"mass\":1000}],\"edges\":[[0,1]]}";
    Files.write(
        folder.resolve("all.jsonl"),
        IntStream.range(0, 40)
            .mapToObj(
                i -> graph.formatted(i, i % 2 == 0 ? "light" : "heavy", 1000 + i % 2 * 9 + i % 3))
            .toList());
    run("train @all.jsonl --encoder gin --set targets=class --feature-column mass --steps 60 --out @e.kenc")
        .lines();
    List<String> predicted =
        run("predict @all.jsonl --encoder @e.kenc --feature-column mass --json").lines();
    IntStream.range(0, 40)
        .forEach(
            i ->
                assertTrue(
                    predicted.get(i).contains(i % 2 == 0 ? ":\"light\"" : ":\"heavy\""),
                    predicted.get(i)));
    assertTrue(run("predict @all.jsonl --encoder @e.kenc").err().contains("--feature-column"));
    run("index @c @all.jsonl --encoder @e.kenc --feature-column mass").lines();
    Files.writeString(folder.resolve("q.json"), graph.formatted(0, "", 1010));
    assertEquals("heavy", hits("@q.json").at("/0/metadata/class").asText());
    assertEquals("light", hits("--id g0 -k 3").at("/2/metadata/class").asText());
  }
}
