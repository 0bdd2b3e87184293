package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.storage.InputException;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputsTest {
  @TempDir Path folder;

  private void write(Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
    }
  }

  @Test
  void foldersAreWalkedInOrderWithEachCollectionAsOneInput() throws IOException {
    write(Samples.tu("a/"));
    write(Map.of("b/x.smi", "CCO\n", "README.md", "# Data\n", ".git/y.smi", "C\n"));
    assertEquals(
        List.of("README.md", "a/T_A.txt", "b/x.smi"),
        Inputs.expand(List.of(folder)).stream().map(Input::relativeName).toList());
    assertEquals(
        List.of("T:1", "T:2", "b/x.smi:1"),
        GraphFiles.readAll(folder).stream().map(GraphRecord::id).toList());
  }

  @Test
  void anyFileOfACollectionStandsForIt() throws IOException {
    write(Samples.tu(""));
    Path labels = folder.resolve("T_node_labels.txt");
    assertEquals(1, Inputs.expand(List.of(labels, folder.resolve("T_A.txt"))).size());
    GraphRecord second = GraphFiles.readAll(labels).get(1);
    assertEquals("[0, 0, 07] {0-1:6}", second.graph().toString());
    assertEquals(Map.of("label", 1L, "attributes", 1.5), second.metadata().asMap());
    Files.writeString(labels, "0\n1\n");
    Outcome.assertRefused(Source.of(labels), "T_node_labels.txt:2: expected 5 lines");
  }

  @Test
  void aMissingPathIsAFault() {
    List<Path> paths = List.of(folder.resolve("absent"));
    assertEquals(
        "no such file or folder",
        assertThrows(InputException.class, () -> Inputs.expand(paths)).reason());
  }

  @Test
  void aZipIsReadLikeAFolder() throws IOException {
    Map<String, String> files = new HashMap<>(Samples.tu("T/"));
    files.putAll(
        Map.of("a.smi", "CCO\n", "b.dot", "graph {", "notes.md", "Hello", "__MACOSX/a.smi", "C"));
    Outcome outcome = Outcome.of(Source.of("set.zip", Samples.zip(files)), ReadOptions.DEFAULT);
    assertEquals(List.of("T:1", "T:2", "set.zip/a.smi:1"), outcome.ids());
    outcome.assertFault("set.zip/b.dot:1: expected }");
    outcome.assertNoted("'notes.md'");
  }

  @Test
  void aSinksFailureEndsTheReadingOfAZip() throws IOException {
    Source zip = Source.of("z", Samples.zip(Map.of("a.smi", "C1CC\n", "b.smi", "CC\n")));
    AtomicInteger calls = new AtomicInteger();
    RecordSink strict =
        pending -> {
          calls.incrementAndGet();
          pending.parse();
        };
    assertThrows(InputException.class, () -> GraphFiles.read(zip, ReadOptions.DEFAULT, strict));
    assertEquals(1, calls.get());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "# Notes\n\nI trained these.\n* first\n* second\n",
        "/**\n * Graph readers.\n */\npackage a;\n",
        "GRAPH NEURAL NETWORKS {draft}\n",
        "id,label\n0,1\n1,0\n2,1\n",
        "id,class\nC1,B\nC2,N\n",
        "{\"hidden_size\": 64, \"nodes\": 3, \"links\": [\"a\"]}",
        "#version: 0.2\nt h\nth e\ne r\n",
        "lr: 0.1\nepochs: 3\n",
        "numpy\ntorch\n",
        "0 1 0\n1 0 1\n0 1 0\n",
        "\0\1\2\3\0\0\0\0 CCO"
      })
  void otherFilesHoldNoGraphs(String content) {
    assertEquals(
        Optional.empty(),
        GraphFiles.detect(Source.of("f.txt", content.getBytes(UTF_8)), ReadOptions.DEFAULT));
  }

  @Test
  void checkpointsAreNoZipsOfGraphs() throws IOException {
    byte[] model = Samples.zip(Map.of("m/data.pkl", "", "m/code.txt", "1 2\n2 3\n"));
    assertEquals(
        Optional.empty(), GraphFiles.detect(Source.of("m.zip", model), ReadOptions.DEFAULT));
  }

  @Test
  void contentOutranksTheExtensionAndTheOptionOutranksBoth() {
    assertEquals("dot", Outcome.of("f.smi", "graph { a }").format());
    assertEquals("smiles", Outcome.of("f", "CC\n").format());
    assertEquals("graph6", Outcome.of("f", "CC\n", ReadOptions.DEFAULT.withFormat("g6")).format());
  }
}
