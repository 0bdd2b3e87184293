package io.kindred.embedders.nnformer;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.NodePositions;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code LN(Z W)}, where Z holds an operation's one-hot type, with one slot for all unknown ones.
 * The latency model adds 80 sinusoids of its attributes and 80 of its shape.
 */
final class OperationStem {
  /** A graph's batch size, and its {@link Operation#COSTS}. */
  static final int TOTALS = 1 + Operation.COSTS.size();

  private static final int SINUSOIDS = 80;
  private static final int DEPTH_SINUSOIDS = 16;
  private static final double LONGEST_PERIOD = 1000;
  private static final int POSITION_SIZE = 4;
  private static final int MOST_TYPES = 1024;
  private static final int UNKNOWN = 0;

  /** Brings the logarithms of counts up to billions near 1. */
  private static final double LOG_SCALE = 0.1;

  /**
   * What is read of a graph's labels.
   *
   * @param sinusoids row after row, one for each node
   * @param totals the static features of the latency model
   */
  record Input(int[] types, float[] sinusoids, float[] positions, float[] totals) {}

  private final Map<String, Integer> types = new HashMap<>();
  private final boolean readsNumbers;
  private final boolean needsShapes;
  private final boolean readsDepth;
  private final GraphFeatures features;
  private final int sinusoidCount;
  private final Embedding typeWeights;
  private final @Nullable Parameter otherWeights;
  private final NodePositions positions;
  private final LayerNorm norm;

  OperationStem(Parameters parameters, Options options, GraphFeatures features) {
    for (String type : options.get(NnFormer.OPERATIONS).split(",", -1)) {
      types.putIfAbsent(type, types.size() + 1);
    }
    this.features = features;
    readsNumbers = options.get(NnFormer.MODEL) == NnFormer.Model.LATENCY;
    needsShapes = options.get(NnFormer.NEEDS_SHAPES);
    readsDepth = options.get(NnFormer.DEPTH);
    sinusoidCount = (readsNumbers ? 2 * SINUSOIDS : 0) + (readsDepth ? DEPTH_SINUSOIDS : 0);
    int width = options.get(NnFormer.WIDTH);
    int others =
        sinusoidCount
            + (features.structure() ? GraphBatch.STRUCTURE_WIDTH : 0)
            + features.attributeWidth();
    typeWeights = new Embedding(parameters.scope("types"), Block.SMALL, types.size() + 1, width);
    otherWeights = others > 0 ? parameters.declare("others", Block.SMALL, others, width) : null;
    positions =
        new NodePositions(
            parameters.scope("positions"), options.get(NnFormer.POSITION), POSITION_SIZE, width);
    norm = new LayerNorm(parameters.scope("norm"), width);
  }

  /** The commonest types of the graphs, as the option {@code operations} spells them. */
  static String typesIn(List<Graph> graphs) {
    Map<String, Long> counts =
        graphs.stream()
            .flatMap(graph -> IntStream.range(0, graph.nodeCount()).mapToObj(graph::nodeLabel))
            .collect(
                Collectors.groupingBy(OperationStem::key, TreeMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MOST_TYPES)
        .map(Map.Entry::getKey)
        .collect(Collectors.joining(","));
  }

  /** A label's type, in a form that can stand in a list. */
  private static String key(String label) {
    return Operation.type(label).replace(",", "%2C");
  }

  Input read(Graph graph, Dag dag) {
    if (needsShapes && !Operation.anyShapeIn(graph)) {
      throw new KindredException(
          "its operations have no shapes, and those in training had;"
              + " read an ONNX model with --format onnx-shapes");
    }
    int nodes = graph.nodeCount();
    Map<Double, Integer> firstAxes = new TreeMap<>();
    int[] numbers = new int[nodes];
    float[] sinusoids = new float[nodes * sinusoidCount];
    double[] sums = new double[TOTALS];
    int[] depths = readsDepth ? dag.depths() : new int[0];
    for (int node = 0; node < nodes; node++) {
      numbers[node] = types.getOrDefault(key(graph.nodeLabel(node)), UNKNOWN);
      FloatBuffer row = FloatBuffer.wrap(sinusoids, node * sinusoidCount, sinusoidCount);
      if (readsNumbers) {
        Operation operation = Operation.parse(graph.nodeLabel(node));
        row.put(sinusoids(operation.attributes(), Operation.MOST_ATTRIBUTES, SINUSOIDS));
        row.put(sinusoids(operation.shape(), Operation.MOST_AXES, SINUSOIDS));
        Arrays.stream(operation.shape())
            .limit(1)
            .forEach(size -> firstAxes.merge(Math.abs(size), 1, Integer::sum));
        for (int cost = 1; cost < TOTALS; cost++) {
          sums[cost] += Math.abs(operation.costs()[cost - 1]);
        }
      }
      if (readsDepth) {
        row.put(sinusoids(new double[] {depths[node]}, 1, DEPTH_SINUSOIDS));
      }
    }
    // The batch is the commonest first axis: a few operations transpose it away, or give sizes.
    sums[0] =
        firstAxes.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0.0);
    float[] totals = new float[TOTALS];
    for (int i = 0; i < TOTALS; i++) {
      totals[i] = (float) (LOG_SCALE * Math.log1p(sums[i]));
    }
    return new Input(numbers, sinusoids, positions.encode(Adjacency.of(graph)), totals);
  }

  /** Shares the width among the slots; one without a value stays zero. */
  private static float[] sinusoids(double[] values, int slots, int width) {
    float[] encoded = new float[width];
    int frequencies = width / slots / 2;
    for (int i = 0; i < values.length * frequencies; i++) {
      double angle =
          values[i / frequencies]
              / StrictMath.pow(LONGEST_PERIOD, (double) (i % frequencies) / frequencies);
      encoded[2 * i] = (float) StrictMath.sin(angle);
      encoded[2 * i + 1] = (float) StrictMath.cos(angle);
    }
    return encoded;
  }

  /** The first states, as {@code [nodes, width]}. */
  Tensor apply(Tape tape, GraphBatch graphs, List<Input> inputs) {
    int[] numbers = inputs.stream().flatMapToInt(input -> Arrays.stream(input.types)).toArray();
    Tensor states = typeWeights.apply(tape, numbers);
    if (otherWeights != null) {
      FloatBuffer sinusoids = FloatBuffer.allocate(numbers.length * sinusoidCount);
      inputs.forEach(input -> sinusoids.put(input.sinusoids));
      List<Tensor> others = new ArrayList<>();
      others.add(tape.constant(sinusoids.array(), numbers.length, sinusoidCount));
      if (features.structure()) {
        others.add(graphs.structure(tape));
      }
      if (features.attributeWidth() > 0) {
        others.add(graphs.attributes(tape));
      }
      states = states.add(Tensor.concat(1, others).matmul(tape.of(otherWeights)));
    }
    return positions.addTo(norm.apply(states), inputs.stream().map(Input::positions).toList());
  }
}
