package io.kindred.embedders.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.retrieval.NodeEncoder;
import io.kindred.embedders.retrieval.RetrievalTraining;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.tensor.nd4j.Nd4jBackend;
import io.kindred.embedders.train.Split;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What every graph encoder must do. A test extends this, names the {@link #type}, and gives options
 * that make its network {@link #small}.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(TestSeed.class)
public abstract class GraphEncoderContract {
  private static final float TOLERANCE = 2e-4f;
  private static final int MOST_NODES_TRIED = 1024;

  protected abstract GraphNetworkType type();

  /** Options, valid for every purpose, under which the network has few weights. */
  protected abstract Map<String, Object> small();

  /**
   * False for a network that, as published, reads the order of the nodes, and owes its invariance
   * to the canonical order alone.
   */
  protected boolean isEquivariant() {
    return true;
  }

  private TrainingSettings settings() {
    TrainingSettings settings = TrainingSettings.seeded(1).withBackend("simd");
    for (Map.Entry<String, Object> option : small().entrySet()) {
      settings = settings.withOption(option.getKey(), option.getValue());
    }
    return settings;
  }

  private Options options(Purpose purpose, TrainingSettings settings) {
    return Options.of(type(), purpose, TrainingOptions.ALL, settings);
  }

  private Accepts accepts() {
    return type().accepts(options(Purpose.CONTAINMENT, settings()));
  }

  /** The same graphs on every run. */
  private List<Graph> graphs(int count) {
    return graphs(count, new Random(count));
  }

  /** Random graphs that it accepts, of one to nine nodes. */
  private List<Graph> graphs(int count, Random random) {
    return Stream.generate(
            () -> RandomGraphs.of(random, 1 + random.nextInt(9), random.nextBoolean()))
        .map(this::suited)
        .limit(count)
        .toList();
  }

  private Graph suited(Graph graph) {
    return accepts().onlyAcyclic() ? TestGraphs.acyclic(graph) : graph;
  }

  /** An untrained model whose weights are shaken, as those that start at zero would hide faults. */
  private GraphModel model(Purpose purpose, Device device, TrainingSettings settings) {
    Options options = type().fit(options(purpose, settings), graphs(20));
    GraphFeatures features = GraphFeatures.of(graphs(20), options.get(NetworkOptions.STRUCTURE));
    GraphModel model = new GraphModel(type(), options, features, Parameters.seeded(device, 1));
    Random random = new Random(1);
    for (Parameter weights : model.parameters().trained()) {
      float[] values = weights.toFloats();
      for (int i = 0; i < values.length; i++) {
        values[i] += (float) (0.05 * random.nextGaussian());
      }
      weights.assign(values);
    }
    return model;
  }

  private static List<GraphModel.Prepared> prepared(GraphModel model, List<Graph> graphs) {
    return graphs.stream().map(model::prepare).toList();
  }

  /** The node states, or for prediction the readout. */
  private static Tensor states(Tape tape, GraphModel model, List<GraphModel.Prepared> graphs) {
    return model.options().purpose().isRetrieval()
        ? model.nodeStates(tape, graphs)
        : model.graphStates(tape, graphs);
  }

  private static float[] states(GraphModel model, List<Graph> graphs) {
    List<GraphModel.Prepared> prepared = prepared(model, graphs);
    try (Tape tape = Tape.inference(model.parameters().device())) {
      return states(tape, model, prepared).toFloats();
    }
  }

  private static void assertClose(float[] expected, float[] actual, String message) {
    float largest = 1;
    for (float value : expected) {
      assertTrue(Float.isFinite(value), message);
      largest = Math.max(largest, Math.abs(value));
    }
    assertArrayEquals(expected, actual, TOLERANCE * largest, message);
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTAINMENT", "PREDICTION"})
  void gradientsMatchFiniteDifferences(Purpose purpose) {
    GraphModel model = model(purpose, Device.SIMD, settings());
    List<GraphModel.Prepared> graphs = prepared(model, graphs(4));
    FiniteDifferences.check(model.parameters(), tape -> states(tape, model, graphs));
  }

  @ParameterizedTest
  @EnumSource
  void aGraphGivesTheSameAloneAndInABatchOnBothBackEnds(Purpose purpose) {
    GraphModel model = model(purpose, Device.SIMD, settings());
    List<Graph> graphs = graphs(8, TestSeed.random());
    float[] together = states(model, graphs);
    int from = 0;
    for (Graph graph : graphs) {
      float[] alone = states(model, List.of(graph));
      assertClose(alone, Arrays.copyOfRange(together, from, from + alone.length), "" + graph);
      from += alone.length;
    }
    assertEquals(together.length, from);
    assertClose(together, states(model.on(Device.ND4J), graphs), "on nd4j");
  }

  @ParameterizedTest
  @EnumSource
  void renumberingChangesNoBit(Purpose purpose) {
    GraphModel model = model(purpose, Device.SIMD, settings());
    Random random = TestSeed.random();
    List<Graph> graphs = new ArrayList<>(graphs(20, random));
    graphs.add(suited(TestGraphs.cycles(6, 3, 3)));
    for (Graph graph : graphs) {
      float[] values = states(model, List.of(graph));
      float[] moved = states(model, List.of(RandomGraphs.renumbered(random, graph)));
      Arrays.sort(values);
      Arrays.sort(moved);
      assertArrayEquals(values, moved, "" + graph);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTAINMENT", "SIMILARITY"})
  void rowsFollowTheirNodesWithoutTheCanonicalOrder(Purpose purpose) {
    assumeTrue(isEquivariant(), "its published form reads the order of the nodes");
    GraphModel model = model(purpose, Device.SIMD, settings().withOption("canonical", false));
    int width = model.network().width();
    Random random = TestSeed.random();
    for (Graph graph : graphs(12, random)) {
      int[] origins = TestGraphs.shuffled(graph.nodeCount(), random);
      float[] expected = Renumbering.rowsInOrder(states(model, List.of(graph)), origins);
      assertEquals(graph.nodeCount() * width, expected.length);
      assertClose(
          expected, states(model, List.of(Renumbering.inOrder(graph, origins))), "" + graph);
    }
  }

  @Test
  void takesOneNodeNoEdgesAndItsLargestGraph() {
    GraphModel model = model(Purpose.CONTAINMENT, Device.SIMD, settings());
    int most = model.accepts().mostNodes();
    for (Graph graph :
        List.of(
            TestGraphs.isolated(1),
            TestGraphs.isolated(5),
            TestGraphs.tree(Math.min(most, MOST_NODES_TRIED)))) {
      float[] states = states(model, List.of(suited(graph)));
      assertEquals(graph.nodeCount() * model.network().width(), states.length);
      assertTrue(IntStream.range(0, states.length).allMatch(i -> Float.isFinite(states[i])));
    }
    if (most < Integer.MAX_VALUE) {
      assertRefused(model, TestGraphs.isolated(most + 1), "the most is " + most);
    }
    if (model.accepts().onlyAcyclic()) {
      Graph.Builder loop = Graph.directed();
      assertRefused(model, loop.addEdge(loop.addNode(""), 0, "").build(), "a cycle");
    }
  }

  private static void assertRefused(GraphModel model, Graph graph, String cause) {
    String message = assertThrows(KindredException.class, () -> model.prepare(graph)).getMessage();
    assertTrue(String.valueOf(message).contains(cause), message);
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTAINMENT", "PREDICTION"})
  void aTrainingStepCopiesNothingToTheHost(Purpose purpose) {
    GraphModel model = model(purpose, Device.ND4J, settings());
    List<GraphModel.Prepared> graphs = prepared(model, graphs(3));
    Adam adam = new Adam(model.parameters(), Adam.Settings.of(0.01).withClipNorm(1));
    long before = Nd4jBackend.downloads();
    try (Tape tape = Tape.training(Device.ND4J, new Random(1))) {
      adam.step(states(tape, model, graphs).square().mean());
      model.network().constrain(tape);
    }
    assertEquals(before, Nd4jBackend.downloads());
  }

  @Test
  void theLossFallsAndTheFileKeepsWhatWasLearned() {
    List<Example> examples =
        graphs(16).stream()
            .map(graph -> Example.ofGraph(graph, Metadata.of(Map.of("y", carbonShare(graph)))))
            .toList();
    Split<Example> split = new Split<>(examples, examples);
    TrainingSettings settings = settings().withOption("rate", 0.01).withOption("warm-up", 5);
    double before = new PropertyTraining(type(), split, settings.withSteps(0)).outcome().error();
    PropertyTraining training = new PropertyTraining(type(), split, settings.withSteps(50));
    double after = training.outcome().error();
    assertTrue(after < 0.7 * Math.min(1, before), "the error went from " + before + " to " + after);

    Encoder<?> loaded = Encoders.read(training.encoderFile().toBytes(), "a file");
    Predictor predictor = training.predictor();
    for (Example example : examples) {
      assertEquals(
          predictor.predict(List.of(example)).get(0),
          loaded.encodeAny(example.graph()).predictions());
    }
  }

  private static double carbonShare(Graph graph) {
    return IntStream.range(0, graph.nodeCount())
        .mapToDouble(node -> graph.nodeLabel(node).equals("C") ? 1 : 0)
        .average()
        .orElseThrow();
  }

  @Test
  void aRetrievalEncoderKeepsItsEmbeddingsInItsFile() {
    List<Graph> graphs = graphs(40);
    RetrievalTraining training =
        new RetrievalTraining(type(), graphs, LabelInclusion.HINGE, settings().withSteps(2));
    NodeEncoder loaded = (NodeEncoder) Encoders.read(training.encoderFile().toBytes(), "a file");
    assertEquals(2L, loaded.provenance().asMap().get("steps"));
    Random random = TestSeed.random();
    for (Graph graph : graphs.subList(0, 10)) {
      assertArrayEquals(
          training.embedder().apply(graph).values(), loaded.nodeVectors(graph).values());
      assertArrayEquals(
          loaded.encode(graph).coordinates().levels(),
          loaded.encode(RandomGraphs.renumbered(random, graph)).coordinates().levels());
    }
  }
}
