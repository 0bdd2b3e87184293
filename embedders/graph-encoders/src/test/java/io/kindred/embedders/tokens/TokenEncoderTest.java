package io.kindred.embedders.tokens;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.train.JudgedRelevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.RandomGraphs;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class TokenEncoderTest {
  private static final TokenEncoderType TYPE = new TokenEncoderType();
  private static final TrainingSettings SMALL =
      TrainingSettings.seeded(1).withOption("width", 32).withOption("vectors", 2000);
  private static final TokenEncoder UNTRAINED = (TokenEncoder) TYPE.train(List.of(), SMALL);

  private static final String BROMO = "BrC(Br)(Br)S(=O)(=O)";
  private static final String FLUORO = "FC(F)(F)[Si](Cl)(Cl)";

  private static double overlap(Graph query, Graph other) {
    return UNTRAINED.overlapWith(query).with(Workspace.pack(other));
  }

  private static double score(TokenEncoder encoder, Graph query, Graph other) {
    double levels =
        encoder
            .encode(query)
            .coordinates()
            .distanceTo(encoder.encode(other).coordinates(), CoordinateCost.EQUAL);
    return encoder.score(
        encoder.overlapWith(query).with(Workspace.pack(other)), levels * encoder.levelSize());
  }

  /** One function as two builds number its variables, or with another call. */
  private static Graph code(int version, String callee) {
    Graph.Builder graph = Graph.directed();
    graph.addNode("ENTRY");
    graph.addNode(
        "_%d = n_%d(D) + -1;\n_%d = %s (_%1$d);"
            .formatted(version, 8 - version, version + 1, callee));
    graph.addNode("return _%d;".formatted(version + 1));
    return graph.addEdge(0, 1, "").addEdge(1, 2, "").build();
  }

  @Test
  void codeIsTheSameWhateverItsVariablesAreNumbered() {
    assertEquals(1, overlap(code(1, "puts"), code(5, "puts")));
    assertTrue(overlap(code(1, "crc16"), code(1, "crc32")) < 0.95);
    assertArrayEquals(
        LabelWords.ofText("%1 = add %x2, t.8_3"), LabelWords.ofText("%70 = add %x, t"));
    assertFalse(Arrays.equals(LabelWords.ofText("x * 0.5"), LabelWords.ofText("x * 0.25")));
  }

  @Test
  void aFileOfLayout1KeepsItsTokensAndVectors() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("fixtures/tokens-1.kenc")) {
      TokenEncoder stored = (TokenEncoder) Encoders.read(in.readAllBytes(), "tokens-1.kenc");
      assertEquals(
          0.4350666,
          stored.overlapWith(code(1, "puts")).with(Workspace.pack(code(5, "puts"))),
          1e-6);
      assertArrayEquals(
          new byte[] {58, 54, 74, 90, 107, 62, 59, 81, 90, 66, 48, 50, 85, 103, 88, 18},
          stored.encode(code(1, "puts")).coordinates().levels());
    }
  }

  /** A random chain with this group at its start. */
  private static Graph molecule(String group, Random random) {
    List<String> links = List.of("C", "N", "O", "C(C)", "c1ccc(cc1)", "C(=O)", "C1CC1");
    return Smiles.parse(
        group + random.ints(6, 0, links.size()).mapToObj(links::get).collect(Collectors.joining()));
  }

  private static Graph chain(String... labels) {
    Graph.Builder graph = Graph.directed();
    for (String label : labels) {
      int node = graph.addNode(label);
      if (node > 0) {
        graph.addEdge(node - 1, node, "");
      }
    }
    return graph.build();
  }

  @Test
  void theOverlapIsSymmetricAndBlindToTheNumbering() {
    for (int round = 0; round < 300; round++) {
      Random random = TestSeed.random();
      Graph graph =
          round % 10 == 0 ? RandomGraphs.dense(random, 40, 0.2) : RandomGraphs.any(random, 12);
      Graph other = RandomGraphs.any(random, 12);
      Graph copy = RandomGraphs.renumbered(random, graph);
      assertEquals(1, overlap(graph, copy), graph.toString());
      assertEquals(overlap(graph, other), overlap(other, copy), graph + " " + other);
      assertArrayEquals(sortedFingerprint(graph), sortedFingerprint(copy), graph.toString());
    }
  }

  private static int[] sortedFingerprint(Graph graph) {
    return Arrays.stream(CircularFingerprint.of(Workspace.pack(graph))).sorted().toArray();
  }

  @Test
  void aNodeIsOnACycleIfTwoOfItsNeighboursAreJoinedWithoutIt() {
    Cycles cycles = new Cycles();
    for (int round = 0; round < 300; round++) {
      Graph graph = RandomGraphs.any(TestSeed.random(), 10);
      PackedGraph packed = Workspace.pack(graph);
      cycles.find(packed);
      for (int node = 0; node < graph.nodeCount(); node++) {
        int[] part = IntStream.range(0, graph.nodeCount()).toArray();
        for (int edge = 0; edge < graph.edgeCount(); edge++) {
          int from = part[graph.source(edge)];
          int to = part[graph.target(edge)];
          if (graph.source(edge) != node && graph.target(edge) != node) {
            Arrays.setAll(part, other -> part[other] == from ? to : part[other]);
          }
        }
        int[] neighbours =
            IntStream.range(packed.firstArc(node), packed.endArc(node))
                .map(packed::neighbour)
                .distinct()
                .toArray();
        boolean joined =
            Arrays.stream(neighbours).map(each -> part[each]).distinct().count()
                < neighbours.length;
        assertEquals(joined, cycles.passThrough(node), node + " of " + graph);
      }
    }
  }

  @Test
  void directionCounts() {
    assertTrue(overlap(chain("a", "b", "c"), chain("c", "b", "a")) < 0.7);
  }

  @Test
  void freeTextCountsByItsWords() {
    Graph query = chain("width_7 = image->width * 2;", "return resize (width_7, pixels);");
    Graph rebuilt = chain("width_31 = image->width * 2;", "return resize (width_31, pixels);");
    Graph other = chain("count_7 = table->size + 1;", "return lookup (count_7, key);");
    assertTrue(overlap(query, rebuilt) > overlap(query, other) + 0.25);
  }

  @Test
  void theSharedNodesAreShaded() {
    double[] shares =
        UNTRAINED
            .overlapWith(Smiles.parse("c1ccccc1CCCC"))
            .byNode(Smiles.parse("c1ccccc1CCCCS(=O)(=O)N"));
    assertTrue(shares[2] > 0.6 && shares[13] < 0.1, Arrays.toString(shares));
  }

  @Test
  void aHubCostsTokensInProportionToItsEdges() {
    Graph.Builder star = Graph.undirected();
    int hub = star.addNode("");
    IntStream.range(0, 20_000).forEach(leaf -> star.addEdge(hub, star.addNode(""), ""));
    long[] tokens = {0};
    new Tokenizer()
        .tokenize(Workspace.pack(star.build()), true, (token, node, other) -> tokens[0]++);
    assertTrue(tokens[0] < 12 * 20_000, tokens[0] + " tokens");
  }

  @Test
  void theStoredTableEmbedsAsTheNetworkDoes() {
    Random random = new Random(1);
    List<Graph> graphs = Stream.generate(() -> molecule("", random)).limit(60).toList();
    TokenTraining training = new TokenTraining(graphs, SMALL.withOption("vectors", 100));
    training.learnFromGraphs(OptionalInt.of(10));
    PackedGraph unseen = Workspace.pack(molecule("BrC(I)", random));
    try (Tape tape = Tape.inference(Device.SIMD)) {
      assertArrayEquals(
          training
              .network
              .embed(tape, List.of(TokenizedGraph.whole(unseen, training.vocabulary)))
              .toFloats(),
          TokenTable.read(training.file(Task.SIMILAR, 0).build()).embed(unseen),
          0.01f);
    }
  }

  @Test
  void trainingIsSeededAndBringsTogetherWhatGoesTogether() {
    Random random = new Random(1);
    List<Graph> graphs = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      graphs.add(molecule(i % 2 == 0 ? BROMO + "P(I)(I)(I)" : FLUORO, random));
    }
    Encoder<Graph> trained = TYPE.train(graphs, SMALL.withOption("learned-share", 1).withSteps(40));
    assertArrayEquals(
        trained.toBytes(),
        TYPE.train(graphs, SMALL.withOption("learned-share", 1).withSteps(40)).toBytes());
    TokenEncoder read = (TokenEncoder) Encoders.read(trained.toBytes(), "file");
    Graph query = Smiles.parse("BrC(Br)(Br)S(=O)(=O)C");
    assertTrue(
        score(read, query, Smiles.parse("SP(I)(I)(I)C"))
            > score(read, query, Smiles.parse("C[Si](Cl)(Cl)C")) + 0.1);
  }

  @Test
  void judgementsTeachWhatTheTokensDoNotShow() {
    Random random = new Random(1);
    List<Graph> bromides = Stream.generate(() -> molecule(BROMO, random)).limit(40).toList();
    List<Graph> sample = new ArrayList<>(bromides);
    Stream.generate(() -> molecule(FLUORO, random)).limit(40).forEach(sample::add);
    IdentityHashMap<Graph, Integer> grades = new IdentityHashMap<>();
    bromides.forEach(graph -> grades.put(graph, 1));
    List<JudgedRelevance.Query> judged = new ArrayList<>();
    IdentityHashMap<Graph, Integer> others = new IdentityHashMap<>();
    sample.subList(40, 80).forEach(graph -> others.put(graph, 1));
    for (int i = 0; i < 40; i++) {
      judged.add(
          new JudgedRelevance.Query(
              molecule(i % 2 == 0 ? "IP(I)(I)(I)" : "N#CB(C#N)", random),
              i % 2 == 0 ? grades : others));
    }
    TokenEncoder encoder =
        (TokenEncoder) TYPE.train(sample, new JudgedRelevance(judged, 1), SMALL.withSteps(100));
    assertTrue(
        (double) encoder.provenance().asMap().get("validation.map") > 0.8,
        encoder.provenance().toString());
  }

  @Test
  void aHeadLearnsLabels() {
    Random random = new Random(1);
    List<Example> examples =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    Example.ofGraph(
                        molecule(i % 2 == 0 ? BROMO : FLUORO, random),
                        Metadata.of(Map.of("heavy", i % 2 == 0 ? "yes" : "no"))))
            .toList();
    Encoder<?> encoder =
        Encoders.read(TYPE.trainPredictor(examples, SMALL.withSteps(120)).toBytes(), "file");
    assertEquals(
        "yes",
        encoder.encodeAny(molecule(BROMO, random)).predictions().asMap().get("predicted.heavy"));
    assertEquals(
        "no",
        encoder.encodeAny(molecule(FLUORO, random)).predictions().asMap().get("predicted.heavy"));
  }
}
