package io.kindred.storage.graph.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestData;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealFilesTest {
  @Test
  void formatSamplesGiveTheCountsOfOtherTools() throws IOException {
    Path expected = TestData.path("graphs/formats/expected.tsv");
    List<String> rows = Files.readAllLines(expected);
    for (String row : rows.subList(1, rows.size())) {
      List<String> cells = List.of(row.split("\t"));
      boolean directed = cells.get(4).equals("yes");
      ReadOptions options =
          ReadOptions.DEFAULT.withDirected(directed && row.startsWith("edgelist"));
      // Under a name without an extension, so that the content alone must tell the format.
      byte[] content = Files.readAllBytes(expected.resolveSibling(cells.get(0)));
      List<GraphRecord> records = Outcome.of(Source.of("file", content), options).records();
      assertEquals(
          cells.subList(1, 5),
          List.of(
              String.valueOf(records.size()),
              String.valueOf(records.stream().mapToInt(GraphRecord::writtenNodes).sum()),
              String.valueOf(records.stream().mapToInt(GraphRecord::writtenEdges).sum()),
              records.get(0).graph().isDirected() ? "yes" : "no"),
          row);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "BBBP.csv, 2050, Propanolol, p_np, 1",
    "ESOL_delaney-processed.csv, 1128, Amigdalin, Polar Surface Area, 202.31999999999996",
    "FreeSolv_SAMPL.csv, 642, '4-methoxy-N,N-dimethyl-benzamide', expt, -11.01",
    "Lipophilicity.csv, 4200, CHEMBL596271, exp, 3.54",
    "HIV.csv.gz, 41127, HIV.csv.gz:1, activity, CI",
    "ZINC12k_smiles_score.csv, 12000, ZINC12k_smiles_score.csv:1, logp, 4.7191"
  })
  void propertyTablesNeedNoOption(String file, int rows, String id, String column, String value) {
    List<GraphRecord> records =
        GraphFiles.readAll(TestData.path("graphs/molecules/properties/" + file));
    assertEquals(rows, records.size());
    assertEquals(id, records.get(0).id());
    assertEquals(Values.typed(value), records.get(0).metadata().asMap().get(column));
  }

  @ParameterizedTest
  @CsvSource({"MUTAG, 188, 3371, 3721", "AIDS, 2000, 31385, 32390"})
  void tuCollectionsGiveTheirPublishedCounts(String name, int graphs, int nodes, int edges) {
    List<GraphRecord> records = GraphFiles.readAll(TestData.path("graphs/tu/" + name));
    assertEquals(graphs, records.size());
    assertEquals(nodes, records.stream().mapToInt(r -> r.graph().nodeCount()).sum());
    assertEquals(edges, records.stream().mapToInt(r -> r.graph().edgeCount()).sum());
  }

  @Test
  void prunedNasBench101CellsKeepToItsLimitOfEdges() {
    List<GraphRecord> cells =
        GraphFiles.readAll(TestData.path("graphs/nas/nasbench101-sample.json"));
    assertEquals(500, cells.size());
    assertTrue(cells.stream().allMatch(cell -> cell.graph().edgeCount() <= 9));
    assertEquals(55, cells.stream().filter(cell -> cell.graph().nodeCount() == 2).count());
  }

  @Test
  void anOnnxModelIsAGraphOnlyOnRequest() {
    Source model =
        Source.of(TestData.path("checkpoints/zoos/acasxu/ACASXU_run2a_2_1_batch_2000.onnx"));
    assertEquals(Optional.empty(), GraphFiles.detect(model, ReadOptions.DEFAULT));
    Graph graph = Outcome.of(model, ReadOptions.DEFAULT.withFormat("onnx")).only().graph();
    List<String> operations =
        IntStream.range(0, graph.nodeCount()).mapToObj(graph::nodeLabel).toList();
    // Six hidden layers and an output layer, in one chain.
    assertEquals(7, Collections.frequency(operations, "MatMul"));
    assertEquals(6, Collections.frequency(operations, "Relu"));
    assertEquals(graph.nodeCount() - 1, graph.edgeCount());
  }

  /** The shapes are those of the onnx package's own inference. */
  @Test
  void anOnnxModelGivesItsShapesAndCostsOnRequest() {
    Source model = Source.of(TestData.path("checkpoints/families/ultraface-rfb320/rfb-320.onnx"));
    Graph graph = Outcome.of(model, ReadOptions.DEFAULT.withFormat("onnx-shapes")).only().graph();
    List<String> labels = IntStream.range(0, graph.nodeCount()).mapToObj(graph::nodeLabel).toList();
    assertEquals(
        "Conv kernel=3 stride=2 pad=1 dilation=1 group=1 bias=0 shape=1x16x120x160"
            + " flops=8294400 parameters=432 traffic=538032",
        labels.get(0));
    assertEquals(List.of(), labels.stream().filter(label -> !label.contains(" shape=")).toList());
    assertTrue(labels.get(labels.size() - 1).contains(" shape=1x4420x4 "));
  }
}
