package io.kindred.storage.graph.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DOT as compilers write it. */
class CodeFilesTest {
  private static final ReadOptions SPLIT = ReadOptions.DEFAULT.with(ReadOption.SPLIT, "clusters");

  private static final String LLVM =
      """
      digraph "CFG for 'add' function" {
        Node0x1 [shape=record,label="{%2:\\l  %3 = add i32 %1, 1, !dbg !7\\l  br i1 %3, label %4,\\l... label %7\\l|{<s0>T|<s1>F}}"];
        Node0x1:s0 -> Node0x2[label="62.50%" penwidth=1.62];
        Node0x2 [shape=record,label="{%4:\\l4:     \\l  %5 = call i32 @add(\\{ i8 \\} %3) #2\\l}"];
      }
      """;

  @Test
  void gccKeepsStatementsAndLosesTheFunctionsName() {
    String dump =
        """
        digraph "f.c.252t.optimized" {
        subgraph "cluster_fact" {
          subgraph cluster_0_1 {
          fn_0_basic_block_2 [shape=record,label="{COUNT:10\\<bb\\ 2\\>:\\l\\
        |#\\ _5\\ =\\ PHI\\ \\<1(2),\\ _1(3)\\>\\l|#\\ DEBUG\\ BEGIN_STMT\\l|_2\\ =\\ fact\\ (a\\ \\|\\ b);\\l\\
        |if\\ (_2\\ \\<=\\ 1)\\l\\ \\ goto\\ \\<bb\\ 4\\>;\\ [42.09%]\\lelse\\l\\ \\ goto\\ \\<bb\\ 3\\>;\\ [INV]\\l}"];
          }
          fn_0_basic_block_0 [label="ENTRY"];
          fn_0_basic_block_0:s -> fn_0_basic_block_2:n [label="[100%]"];
          fn_0_basic_block_2:s -> fn_0_basic_block_0:n [style="invis"];
        }
        subgraph "cluster_fact" { fn_1_basic_block_0 [label="ENTRY"]; }
        }
        """;
    Outcome overloads = Outcome.of("f.dot", dump, SPLIT);
    assertEquals(List.of("f.dot:fact", "f.dot:fact"), overloads.ids());
    assertEquals(
        "[_5 = PHI <1, _1>\n_2 = self (a | b);\nif (_2 <= 1), ENTRY] {1>0}",
        overloads.records().get(0).graph().toString());
    assertEquals(List.of(), overloads.notes());
    Outcome.of("f.dot", dump).assertNoted("--split clusters");
  }

  @Test
  void llvmBlocksGoByTheirNames() {
    Graph graph = Outcome.of(".add.dot", LLVM).only().graph();
    assertEquals(
        "[%3 = add i32 %1, 1\nbr i1 %3, label %4, label %7, %5 = call i32 @self({ i8 } %3)] {0>1}",
        graph.toString());
    assertEquals(List.of("%2", "%4"), graph.nodeNames());
  }

  @Test
  void llvmsHiddenFilesAreFoundInAFolder(@TempDir Path folder) throws IOException {
    for (String name : List.of(".add.dot", "._Z3addv.dot", "._.add.dot", ".hidden.gv")) {
      Files.writeString(folder.resolve(name), LLVM);
    }
    assertEquals(
        List.of("._Z3addv.dot", ".add.dot"),
        Inputs.expand(List.of(folder)).stream().map(Input::relativeName).toList());
  }

  @Test
  void joernsTwoSpellingsAgree() {
    String older =
        "digraph \"f\" { \"7\" [label = <(METHOD,f)<SUB>1</SUB>> ] \"9\" [label = <(&lt;operator&gt;.lessThan,a &lt; b)<SUB>2</SUB>> ] %s }";
    String newer =
        "digraph \"f\" { \"7\" [label = <METHOD, 1<BR/>f> ] \"9\" [label = <&lt;operator&gt;.lessThan, 2<BR/>a &lt; b> ] %s }";
    for (String dot : List.of(older, newer)) {
      String whole = dot.formatted("\"7\" -> \"9\" [ label = \"DDG: a &lt; b\"]");
      assertEquals(
          "[METHOD\nself, <operator>.lessThan\na < b] {0>1:DDG: a < b}",
          Outcome.of("f", whole).graph());
      ReadOptions kinds = ReadOptions.DEFAULT.with(ReadOption.LABEL_PATTERN, "\\A[^\\n:]+");
      assertEquals(
          "[METHOD, <operator>.lessThan] {0>1:DDG}", Outcome.of("f", whole, kinds).graph());
    }
  }

  @Test
  void markupAndLayoutAreNotContent() {
    String dot =
        """
        digraph { a [shape=Mrecord, label="<in> x | { y | <out> }"]; spacer [style=invis]
          b [label=<<table><tr><td>p &amp; q</td><td><b>r</b></td></tr></table>>]
          a:out -> b [label="50%"]; spacer -> a [style="dashed,invis"] }
        """;
    Outcome outcome = Outcome.of("f", dot);
    assertEquals("[x\ny, p & q\nr] {0>1}", outcome.graph());
    outcome.assertNoted("invisible");
    outcome.assertNoted("percentages");
  }

  @Test
  void whatNoClusterHoldsIsCounted() {
    Outcome outcome =
        Outcome.of(
            "f",
            "graph { subgraph cluster_a { a -- b } subgraph cluster_c { c } b -- c -- d }",
            SPLIT);
    assertEquals(List.of("f:a", "f:c"), outcome.ids());
    outcome.assertNoted("1 nodes and 2 edges");
  }

  @Test
  void labelsAreDroppedOrReduced() {
    String gspan = "t # g\nv 0 x = add(y); z = mul(x)\nv 1 EXIT\ne 0 1 7";
    Function<String, Outcome> reduced =
        regex -> Outcome.of("f", gspan, ReadOptions.DEFAULT.with(ReadOption.LABEL_PATTERN, regex));
    assertEquals("[add mul, EXIT] {0-1:7}", reduced.apply("= (\\w+)").graph());
    assertEquals(
        "[, ] {0-1:7}",
        Outcome.of("f", gspan, ReadOptions.DEFAULT.with(ReadOption.DROP_LABELS, "nodes")).graph());
    reduced.apply("(.*){20}!").assertFault("f:1: the label pattern takes too long");
    assertThrows(KindredException.class, () -> reduced.apply("("));
  }
}
