package io.kindred.storage.graph.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The formats of networks and learning data sets. In the tables, ~ ends a line. */
class NetworkFilesTest {
  private static Outcome read(String name, String lines) {
    return Outcome.of(name, lines.replace('~', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          gspan   | t 3 2~v 0 7 1~v 1 7 2~v 2 8 1~e 0 1~e 1 2     | [7, 7, 8] {0-1 1-2}     | []
          gspan   | t # g~v 1 a b~v 2 c~e 1 2 x                   | [a b, c] {0-1:x}        | [1, 2]
          gfu     | #g~2~A~B~1~0 1 x                              | [A, B] {0-1:x}          | []
          lad     | 3~1 1~2 0 2~1 1                               | [, , ] {0-1 1-2}        | []
          lad     | 2~7 1 1 4~8 1 0 4                             | [7, 8] {0-1:4}          | []
          adjlist | 0 1 3~1 2~2 3~3                               | [, , , ] {0-1 0-2 1-3 2-3} | [0, 1, 3, 2]
          adjlist | x: y, z~y: z~z:                               | [, , ] {0-1 0-2 1-2}    | [x, y, z]
          triples | ann knows bob~bob likes eve                   | [, , ] {0>1:knows 1>2:likes} | [ann, bob, eve]
          triples | subject,predicate,object~x,in,y               | [, ] {0>1:in}           | [x, y]
          triples | <u:a> <u:p> _:b .~<u:a> <u:q> "x y"@en .      | [, ] {0>1:u:p}          | [u:a, _:b]
          edgelist| src,dst,note~1.0,2e+00,"two~lines"~2,3,x          | [, , ] {0-1 1-2}        | [1, 2, 3]
          json    | {"edge_index":[[0],[1]],"x":[[6.0,0.0],[8.0,1.0]]} | [6, 8] {0>1}       | []
          edgelist| ann bob knows~bob eve likes                   | [, , ] {0-1:knows 1-2:likes} | [ann, bob, eve]
          pajek   | *Vertices 3~1 "a b"~2 c~*Arcs~1 2 1.0 l "x"~*Edges~2 3 | [, , ] {0>1:x 1>2 2>1} | [a b, c, 3]
          pajek   | *vertices 2~1 u 0.0 0.0 ellipse type gate~2 v 0.0 0.0 ellipse type wire~*edges~1 2 1.0 | [gate, wire] {0-1} | [u, v]
          pajek   | *Vertices 3~*Arcslist~1 2 3~*Partition p~*Vertices 3~1~1~2 | [, , ] {0>1 0>2} | [1, 2, 3]
          pajek   | *Vertices 2~*Matrix~0 1~0 0                   | [, ] {0>1}              | [1, 2]
          mtx     | %%MatrixMarket matrix coordinate pattern symmetric~3 3 1~2 1 | [, , ] {0-1} | [1, 2, 3]
          mtx     | %%MatrixMarket matrix coordinate real general~2 2 2~2 1 .5~1 2 0.0 | [, ] {1>0} | [1, 2]
          mtx     | %%MatrixMarket matrix array integer general~1 2~0~3 | [row, column, column] {0-2} | [r1, c1, c2]
          json    | {"edge_index":[[0],[1]],"x":[[0.0,1.0],[1.0,0.0]]} | [1, 0] {0>1}       | []
          json    | {"edge_index":[[0,1],[1,0]],"num_nodes":3}    | [, , ] {0-1}            | []
          json    | {"nodes":[{"id":0,"name":"u"},{"id":1}],"edges":[]} | [, ] {}           | [u, ]
          """)
  void contentAloneGivesTheGraph(String format, String lines, String graph, String names) {
    Outcome outcome = read("f.txt", lines);
    assertEquals(format, outcome.format());
    assertEquals(graph, outcome.graph());
    assertEquals(names, outcome.only().graph().nodeNames().toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          f.graph | 3 2~2~1 3~2                                 | METIS
          f.txt   | 3 2~2~1 3~2                                 | METIS
          f.txt   | c a triangle~p edge 3 2~e 1 2~e 2 3         | DIMACS
          f.txt   | 0.0 1.0 0.0~1.0 0.0 1.0~0.0 1.0 0.0         | adjacency matrix
          f.adjlist | 0 1~1 {}~1 0                              | multiline
          f.txt   | 0.5,1.5,2~1.5,2.5,3                         | table of numbers
          f.csv   | name,dept,boss~ann,sales,bob~bob,sales,eve  | 'source' and 'target'
          f.ttl   | @prefix x: <u:x> .~x:a x:b x:c .            | Turtle
          f.xml   | <?xml version="1.0"?>~<sbml/>               | <sbml>
          f.json  | {"a":[1,2]}                                 | "edge_index"
          node-feat.csv | 5,0~6,1                               | OGB
          f.lad   | 3~1 1~2 0                                   | f.lad:3: expected a node's degree
          f.net   | *Vertices 2~*Edges~1 3                      | f.net:3: '3' is not a number from 1 to 2
          f.net   | *Vertices 2000000000                        | more than
          f.mtx   | %%MatrixMarket matrix coordinate pattern general~2 2 2~1 2 | entry 2 of 2, but the file ends
          """)
  void whatIsNoGraphIsRefusedWithItsCause(String name, String lines, String cause) {
    String message = assertThrows(InputException.class, () -> read(name, lines)).getMessage();
    assertTrue(message.contains(cause), message);
    assertFalse(message.contains("SMILES"), message);
  }

  @Test
  void onlyATableOfMoleculesGetsAdviceAboutSmiles() {
    Outcome.assertRefused("f.csv", "compound,dose\naspirin,high\nwater,low", "--structure-column");
  }

  @Test
  void aNameThatAllQueriesShareIsNoId() {
    assertEquals(List.of("f.gfu:1"), read("f.gfu", "#qgen~1~A~0").ids());
  }

  @Test
  void noLinesAreNoGraph() {
    for (Outcome empty :
        List.of(read("f.adjlist", ""), read("f.nt", ""), read("f", "source,target"))) {
      assertEquals(List.of(), empty.records());
    }
    assertEquals(List.of("0"), read("f", "graph,src,dst~0.0,1,2~Total,1,2").ids());
  }

  @Test
  void aBadGraphCostsOnlyItself() {
    Outcome gfu = read("f.gfd", "#a~2~A~#b~1~B~1~0 5~#c~2~C~D~1~1 0");
    assertEquals(
        List.of(
            "f.gfd:3: expected a node's label, but the graph ends",
            "f.gfd:8: '5' is not a number from 0 to 0"),
        gfu.faults());
    assertEquals("[C, D] {1>0}", gfu.records().get(0).graph().toString());
    read("f.graph", "t 3 1~v 0 7 1~v 1 7 1~e 0 1")
        .assertFault("f.graph:1: the t line counts 3 nodes");
    read("f", "{\"edge_index\":[[0],[2]],\"x\":[[1],[1]]}")
        .assertFault("f:1: \"edge_index\" names node 2");
  }

  @Test
  void aColumnSplitsRowsInAnyOrder() {
    String table = "src,dst,run\na,b,x\na,c,y\nb,c,x\n";
    Outcome split = Outcome.of("f.csv", table, ReadOptions.DEFAULT.with(ReadOption.SPLIT, "Run"));
    assertEquals(List.of("y", "x"), split.ids());
    assertEquals("[, , ] {0-1 1-2}", split.records().get(1).graph().toString());
    ReadOptions whole = ReadOptions.DEFAULT.with(ReadOption.SPLIT, "none");
    assertEquals(
        3, Outcome.of("f.csv", table.replace("run", "graph"), whole).only().graph().edgeCount());
  }

  @Test
  void anOgbFolderIsOneDataSet(@TempDir Path folder) throws IOException {
    Path raw = Files.createDirectories(folder.resolve("ogbg-x/raw"));
    Map<String, String> files =
        Map.of(
            "edge",
            "0,1\n0,1\n",
            "num-node-list",
            "2\n2\n",
            "num-edge-list",
            "1\n1\n",
            "node-feat",
            "5,0\n6,1\n7,0\n5,2\n",
            "edge-feat",
            "1,0,0\n0,0,1\n",
            "graph-label",
            "1,\n,0\n");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(raw.resolve(file.getKey() + ".csv"), file.getValue());
    }
    Files.writeString(
        Files.createDirectories(raw.resolveSibling("mapping")).resolve("mol.csv"), "smiles\nCCO\n");
    List<GraphRecord> records = GraphFiles.readAll(folder);
    assertEquals(
        List.of("ogbg-x:0 [5, 6] {0-1:1} {label1=1}", "ogbg-x:1 [7, 5] {0-1:0} {label2=0}"),
        records.stream().map(r -> r.id() + " " + r.graph() + " " + r.metadata().asMap()).toList());
    assertArrayEquals(new float[] {7, 0, 5, 2}, NodeFeatures.of(records.get(1).graph()));
    Files.writeString(raw.resolve("edge.csv"), "0,1\n");
    assertTrue(
        assertThrows(InputException.class, () -> GraphFiles.readAll(raw))
            .getMessage()
            .contains("fewer rows"));
  }
}
