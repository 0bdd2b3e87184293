package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that docs/formats.md states for graphs that are not molecules. */
class GraphRulesTest {
  private static final ReadOptions DIRECTED = ReadOptions.DEFAULT.withDirected(true);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dot         | é      | [f, f, f, d] {0>1:x"y 0>2:x"y}
          edgelist    | file:1 | [, , ] {0-1:knows 1-2:likes}
          gexf        | file:1 | [é, O] {1>0:r}
          gml         | é      | [a "b", ] {0>1:r}
          graphml     | file:1 | [é, <O] {0-1}
          gxl         | é      | [C, ] {0-1:2}
          json        | é      | [C, O] {0>1:1}
          nasbench101 | file:1 | [input, maxpool3x3, output] {0>1 0>2 1>2}
          """)
  void samplesGiveTheirGraphs(String format, String id, String graph) {
    Outcome outcome = Outcome.of("file", Samples.TEXTS.get(format));
    assertEquals(graph, outcome.graph());
    assertEquals(id, outcome.only().id());
  }

  @Test
  void graph6FamilyDecodesTheExamplesOfItsDefinition() {
    assertEquals(
        List.of(
            "[, , , , ] {0-2 0-4 1-3 3-4}",
            "[, , , , , , ] {0-1 0-2 1-2 5-6}",
            "[, , , , ] {0>2 0>4 3>1 3>4}"),
        Outcome.of("f", "DQc\n:Fa@x^\n&DI?AO?\n").records().stream()
            .map(r -> r.graph().toString())
            .toList());
  }

  @Test
  void anEdgeListedTwiceOrBothWaysIsOneEdge() {
    String list = "1 2\n2 1\n1 2\n2 2\n";
    assertEquals("[, ] {0-1 1-1}", Outcome.of("f", list).graph());
    assertEquals(4, Outcome.of("f", list).only().writtenEdges());
    assertEquals("[, ] {0>1 1>0 1>1}", Outcome.of("f", list, DIRECTED).graph());
  }

  @Test
  void parallelEdgesStayApartOnlyByLabel() {
    assertEquals("[, ] {0-1:a 0-1:b}", Outcome.of("f", "1 2 a\n1 2 b\n2 1 a\n").graph());
  }

  @Test
  void isolatedNodesAndEmptyGraphsAreKept() {
    assertEquals("[, , ] {0-1}", Outcome.of("f", "graph { a -- b; c }").graph());
    assertEquals("[, , ] {0-1}", Outcome.of("f.edges", "a b\nc\n").graph());
    assertEquals("[] {}", Outcome.of("f", "{\"nodes\": [], \"edges\": []}").graph());
  }

  @Test
  void theFilesOwnDirectionWins() {
    assertEquals("[, ] {0-1}", Outcome.of("f", "graph { a -- b }", DIRECTED).graph());
    assertEquals("[a, b] {1>0}", Outcome.of("f", "t # 0\nv 0 a\nv 1 b\ne 1 0", DIRECTED).graph());
    assertEquals("[, ] {0>1}", Outcome.of("f", "Source,Target,Type\na,b,Directed").graph());
  }

  @Test
  void undirectedEdgesAmongDirectedOnesGoBothWays() {
    Outcome mixed =
        Outcome.of(
            "f",
            """
            <graphml><graph edgedefault="directed"><node id="a"/><node id="b"><graph><node id="c"/></graph></node>
            <edge source="a" target="b"/><edge source="b" target="c" directed="false"/></graph></graphml>
            """);
    assertEquals("[, , ] {0>1 1>2 2>1}", mixed.graph());
    mixed.assertNoted("both ways");
    mixed.assertNoted("flattened");
  }

  @Test
  void numbersAndTheirStringsAreOneLabel() {
    String json =
        """
        {"nodes": [{"id": 1, "label": 6}, {"id": "2", "label": "6"}, {"id": 3, "label": 6.0},
          {"id": 4, "label": "06"}], "edges": [{"source": "1", "target": 2}]}
        """;
    assertEquals("[6, 6, 6, 06] {0-1}", Outcome.of("f", json).graph());
  }

  @Test
  void dotLabelsKeepTheirBackslashesOnlyVerbatim() {
    String dot =
        "graph { a [label=\"x\\ly\\\\\"]; b [label=\"\\N\"]; c [label=\"p\\\nq\" + \"r\"] }";
    assertEquals("[x\ny\\, , pqr] {}", Outcome.of("f", dot).graph());
    ReadOptions verbatim = ReadOptions.DEFAULT.with(ReadOption.VERBATIM, true);
    assertEquals("[x\\ly\\\\, , pqr] {}", Outcome.of("f", dot, verbatim).graph());
  }

  @Test
  void namesAreLabelsOnlyOnRequest() {
    String gml = "graph [ node [ id 7 ] node [ id 8 ] edge [ source 7 target 8 weight 2.0 ] ]";
    assertEquals("[, ] {0-1}", Outcome.of("f", gml).graph());
    ReadOptions chosen = ReadOptions.DEFAULT.withLabelColumn("id,weight");
    assertEquals("[7, 8] {0-1:2}", Outcome.of("f", gml, chosen).graph());
    Outcome.of("f", gml, chosen.withLabelColumn("colour")).assertNoted("no attribute 'colour'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'nodes': [{}, {}], 'links': [{'source': 0, 'target': 1}]}",
        "{'nodes': [{'id': 'a'}, {'id': 'b'}], 'links': [{'source': 0, 'target': 1}]}",
        "{'nodes': [{'name': 'a'}, {'name': 'b'}], 'links': [{'source': 'a', 'target': 'b'}]}",
        "{'nodes': [{'id': 5}, {'id': 6}], 'adjacency': [[{'id': 6}], [{'id': 5}]]}",
        "{'elements': {'nodes': [{'data': {'id': 'a'}}, {'data': {'id': 'b'}}],"
            + " 'edges': [{'data': {'source': 'a', 'target': 'b'}}]}}",
        "{'graphs': [{'nodes': {'a': {}, 'b': {}}, 'edges': [{'from': 'a', 'to': 'b'}]}]}",
        "[{'edges': [['a', 'b']]}]"
      })
  void jsonLayoutsAgree(String json) {
    assertEquals("[, ] {0-1}", Outcome.of("f", json.replace('\'', '"')).graph());
  }

  @Test
  void jsonReadsBackEqual() {
    Graph plain = Outcome.of("f", Samples.TEXTS.get("dot")).only().graph();
    for (Graph graph : List.of(plain, Smiles.parse("[H]O[13CH2]c1cc[nH+]cc1.*"))) {
      GraphRecord read = JsonGraphs.read(JsonGraphs.toJson(graph), "query");
      assertEquals(graph, read.graph());
      assertEquals("query", read.id());
    }
  }

  @Test
  void graphAttributesBecomeTypedMetadata() {
    assertEquals(
        Map.of("year", 2020L),
        Outcome.of("f", Samples.TEXTS.get("graphml")).only().metadata().asMap());
    assertEquals(
        Map.of("year", 2020L, "tags", List.of("a", "b")),
        Outcome.of("f", Samples.TEXTS.get("json")).only().metadata().asMap());
  }

  @Test
  void aBadRecordCostsOnlyItself() {
    Outcome gspan = Outcome.of("f", "t # a\nv 0 C\ne 0 9 1\nt # b\nv 0 C\n");
    gspan.assertFault("f:3: the edge names node '9'");
    assertEquals(List.of("b"), gspan.ids());
    Outcome lines = Outcome.of("f.jsonl", "{\"nodes\": [\n{\"nodes\": []}\n");
    lines.assertFault("f.jsonl:1: the JSON ends early");
    assertEquals(List.of("f.jsonl:2"), lines.ids());
    Outcome.of("f", "from,to,label\na,b,5\" disk\n").assertFault("f:2: a quote is not closed");
    Outcome.assertRefused("f", "from,to,label\na,b,\"x\nb,c,\"y\"\n", "f:2: a quote opens here");
    Outcome gml = Outcome.of("f", "graph [ node [ id 1 ]\nnode [ id 1 ] ] graph [ ]");
    gml.assertFault("f:2: node '1' is declared twice");
    assertEquals(List.of("f:2"), gml.ids());
  }

  @Test
  void cellsLoseOperationsThatCannotMatter() {
    String cell = "|conv~0|+|none~0|pool~1|+|skip~0|none~1|none~2|";
    Outcome outcome = Outcome.of("f", "arch,accuracy\n" + cell + ",91.5\n");
    assertEquals("[input, skip, output] {0>1 1>2}", outcome.graph());
    assertEquals(cell, outcome.only().id());
    assertEquals(outcome.graph(), Outcome.of("f", cell).graph());
  }

  @Test
  void xmlEntitiesAreRefused() {
    String declared = "<!DOCTYPE gxl [<!ENTITY a 'b'>]><gxl><graph id='&a;'/></gxl>";
    Outcome.assertRefused("f.gxl", declared, "entities are not expanded");
    Outcome.assertRefused("f.gxl", "<gxl><graph>&a;</graph></gxl>", "f.gxl:1");
  }

  @ParameterizedTest
  @CsvSource({
    "f.dot, 'graph ', {",
    "f.gml, 'graph [ ', 'a [ '",
    "f.gxl, <gxl>, <graph>",
    "f.cyjs, '', ["
  })
  void deepNestingIsRefused(String name, String start, String level) {
    Outcome.assertRefused(name, start + level.repeat(50_000), String.valueOf(Limits.NESTING));
  }

  @Test
  void hugeRecordsGraphsAndExpansionsAreRefused() throws IOException {
    Outcome.of("f.s6", ":~~~~~~~~\n").assertFault("f.s6:1: the graph has more than");
    byte[] megabyte = Samples.gzip("C".repeat(1 << 20).getBytes(UTF_8));
    Outcome.assertRefused(Source.of("f.smi", repeat(megabyte, 300)), "a record is longer than");
    byte[] lines = Samples.gzip("\n".repeat(1 << 20).getBytes(UTF_8));
    Outcome.assertRefused(Source.of("f.sdf", repeat(lines, 60)), "lines and fields");
    byte[] comments = Samples.gzip(("#".repeat(1023) + "\n").repeat(1024).getBytes(UTF_8));
    Outcome.assertRefused(Source.of("f.smi", repeat(comments, 100)), "expands to over");
  }

  private static byte[] repeat(byte[] member, int times) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    IntStream.range(0, times).forEach(i -> joined.writeBytes(member));
    return joined.toByteArray();
  }
}
