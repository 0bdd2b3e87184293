package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** What becomes of the names, lists, features and parallel edges of a file. */
class AttributesTest {
  private static Outcome json(String text, ReadOptions options) {
    return Outcome.of("f", text.replace('\'', '"'), options);
  }

  @Test
  void allComesBackFromTheStoredFormAndFromJson() {
    Graph graph =
        json(
                "{'multigraph':true,'nodes':[{'id':'é','labels':['b','a'],'x':[0.1,2]},{'id':'v','x':[3,-4]}],'edges':[['é','v'],['v','é'],['é','v','k']]}",
                ReadOptions.DEFAULT)
            .only()
            .graph();
    Graph stored = GraphCodec.decode(GraphCodec.encodeWhole(graph), 0);
    for (Graph copy :
        List.of(graph, stored, JsonGraphs.read(JsonGraphs.toJson(stored), "p").graph())) {
      assertEquals(graph, copy);
      assertEquals(3, copy.edgeCount());
      assertEquals(List.of("a", "b"), LabelLists.members(copy.nodeLabel(0)));
      assertEquals(List.of("é", "v"), copy.nodeNames());
      assertArrayEquals(new float[] {0.1f, 2, 3, -4}, NodeFeatures.of(copy));
    }
  }

  /** Flags, extensions, counts, two own labels, the arrays, the names and the features. */
  @Test
  void theStoredFormStaysReadable() {
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "4817020402"
                    + "0661e281a37c62"
                    + "05e281a32332"
                    + "97000000"
                    + "000002000400"
                    + "0100010000000000"
                    + "0000600200006002"
                    + "0401750176"
                    + "083f80000040000000");
    Graph graph = GraphCodec.decode(stored, 0);
    assertEquals("[a\u2063|b, ] {0-1 0-1}", graph.toString());
    assertEquals(List.of("u", "v"), graph.nodeNames());
    assertArrayEquals(new float[] {1, 2}, NodeFeatures.of(graph));
    assertArrayEquals(stored, GraphCodec.encodeWhole(graph));
  }

  @Test
  void aMoleculePaysNothingUnlessItsAtomsHaveNames() {
    Graph plain = Smiles.parse("[13CH3][C@H](N)[O-]");
    assertArrayEquals(GraphCodec.encode(plain), GraphCodec.encodeWhole(plain));
    ObjectNode json = JsonGraphs.toJson(plain);
    ((ObjectNode) json.at("/nodes/1")).put("name", "CA");
    Graph named = GraphCodec.decode(GraphCodec.encodeWhole(JsonGraphs.read(json, "p").graph()), 0);
    assertEquals(plain, named);
    assertEquals(List.of("", "CA", "", ""), named.nodeNames());
  }

  @Test
  void featuresAreChosenByName() {
    String text =
        "{'nodes':[{'id':0,'x':1,'w':'2.5','v':[7,8]},{'id':1,'x':3,'w':true,'v':[9,0]}],'edges':[]}";
    Function<String, Outcome> chosen =
        list -> json(text, ReadOptions.DEFAULT.with(ReadOption.FEATURE_COLUMN, list));
    assertEquals(0, NodeFeatures.width(json(text, ReadOptions.DEFAULT).only().graph()));
    assertArrayEquals(
        new float[] {7, 8, 2.5f, 9, 0, 1}, NodeFeatures.of(chosen.apply("v,W").only().graph()));
    chosen.apply("x,z").assertFault("f:1: node '0' lacks the feature 'z'");
    chosen.apply("z").assertNoted("no attribute 'z'");
  }

  @Test
  void theSinkHearsOfARelabelledRecordsSize() {
    byte[] file = "t # g\nv 0 a\n".getBytes(UTF_8);
    List<Long> sizes = new ArrayList<>();
    GraphFiles.read(
        Source.of("f", file),
        ReadOptions.DEFAULT.with(ReadOption.DROP_LABELS, "all"),
        RecordSink.sized((record, size) -> sizes.add(size)));
    assertEquals(List.of((long) file.length), sizes);
  }

  @Test
  void joinedListsGiveEachCombination() {
    Graph graph =
        json(
                "{'nodes':[{'id':0,'a':['x','y'],'b':1}],'edges':[]}",
                ReadOptions.DEFAULT.withLabelColumn("a,b"))
            .only()
            .graph();
    assertEquals(List.of("x/1", "y/1"), LabelLists.members(graph.nodeLabel(0)));
  }

  @Test
  void parallelEdgesCountOnlyInAMultigraph() {
    String gml =
        "graph [ multigraph %d node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] edge [ source 0 target 1 ] ]";
    assertEquals("[, ] {0-1 0-1}", Outcome.of("f", gml.formatted(1)).graph());
    assertEquals("[, ] {0-1}", Outcome.of("f", gml.formatted(0)).graph());
    Outcome.of("f", gml.formatted(0)).assertNoted("merged");
    assertEquals(
        "[, ] {0-1 0-1}",
        Outcome.of("f", "graph { a -- b [key=0]; a -- b [key=1]; b -- a [key=1] }").graph());
    String bothWays =
        "{'multigraph':true,'nodes':[{'id':0},{'id':1}],'adjacency':[[{'id':1,'key':0},{'id':1,'key':1}],[{'id':0,'key':0},{'id':0,'key':1}]]}";
    assertEquals("[, ] {0-1 0-1}", json(bothWays, ReadOptions.DEFAULT).graph());
  }
}
