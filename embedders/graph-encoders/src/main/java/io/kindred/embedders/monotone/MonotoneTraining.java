package io.kindred.embedders.monotone;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.retrieval.Pieces;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Relevance;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Trains the network in floating point: {@code h' = relu([h, sum of neighbours' h] |W| + b)} for
 * each layer, then {@code tanh}. True pairs obey the order by construction, so the loss only asks
 * that each false pair break it somewhere.
 */
final class MonotoneTraining {
  static final int LAYERS = 3;
  static final int DIMENSION = 16;

  private static final int QUERIES = 16;
  private static final int TARGETS = 32;
  private static final int TARGET_NODES = 28;
  private static final int SMALLEST_QUERY = 4;
  private static final int LARGEST_QUERY = 15;
  private static final float SHARPNESS = 8;
  private static final double RATE = 0.01;

  private final MonotoneFeatures features;
  private final Parameters parameters;
  private final List<Parameter> weights = new ArrayList<>();
  private final List<Parameter> biases = new ArrayList<>();

  MonotoneTraining(MonotoneFeatures features, Parameters parameters) {
    this.features = features;
    this.parameters = parameters;
    for (int layer = 0; layer < LAYERS; layer++) {
      int inputs = 2 * (layer == 0 ? features.width() : DIMENSION);
      // Sparse and skewed, since dense positive weights would make all coordinates alike.
      Initializer skewed = random -> (float) (6 * Math.pow(random.nextDouble(), 8) / inputs);
      weights.add(parameters.declare("weight" + layer, skewed, inputs, DIMENSION));
      biases.add(parameters.declare("bias" + layer, Initializer.constant(-0.1f), DIMENSION));
    }
  }

  void train(List<Graph> sample, Relevance relevance, int steps, TrainingSettings settings) {
    Random random = new Random(settings.seed());
    Pieces.Size largest = new Pieces.Size(TARGET_NODES, 4 * TARGET_NODES);
    List<Graph> pool =
        sample.stream()
            .map(g -> g.nodeCount() <= TARGET_NODES ? g : new Pieces(g).cut(largest, random))
            .toList();
    Adam adam =
        new Adam(parameters, Adam.Settings.of(Schedule.cosine(RATE, steps)).withClipNorm(1));
    for (int step = 0; step < steps; step++) {
      List<Graph> targets = random.ints(TARGETS, 0, pool.size()).mapToObj(pool::get).toList();
      List<Graph> queries = new ArrayList<>();
      float[] isFalse = new float[QUERIES * TARGETS];
      for (int query = 0; query < QUERIES; query++) {
        int nodes = SMALLEST_QUERY + random.nextInt(LARGEST_QUERY - SMALLEST_QUERY + 1);
        queries.add(
            new Pieces(pool.get(random.nextInt(pool.size())))
                .cut(Pieces.Size.ofNodes(nodes), random));
        double[] distances = relevance.distances(queries.get(query), targets, 1);
        for (int target = 0; target < TARGETS; target++) {
          isFalse[query * TARGETS + target] = distances[target] > 0 ? 1 : 0;
        }
      }
      try (Tape tape = Tape.training(parameters.device(), random)) {
        Tensor excess =
            sorted(tape, queries)
                .unsqueeze(1)
                .sub(sorted(tape, targets).unsqueeze(0))
                .relu()
                .sum(2);
        Tensor passing = excess.reshape(QUERIES, TARGETS).mul(-SHARPNESS).exp();
        adam.step(passing.mul(tape.constant(isFalse, QUERIES, TARGETS)).mean());
      }
      settings.progress().update("training", step + 1L, steps);
    }
  }

  /** The first ranks of each graph's sorted coordinates, which is all that a query can reach. */
  private Tensor sorted(Tape tape, List<Graph> graphs) {
    int[] sizes = graphs.stream().mapToInt(Graph::nodeCount).toArray();
    int nodes = Arrays.stream(sizes).sum();
    float[] inputs = new float[nodes * features.width()];
    IntStream.Builder senders = IntStream.builder();
    IntStream.Builder receivers = IntStream.builder();
    int first = 0;
    int filled = 0;
    for (Graph graph : graphs) {
      Skeleton skeleton = Skeleton.of(graph);
      int[][] rows = features.of(graph, skeleton);
      for (int node = 0; node < rows.length; node++) {
        for (int value : rows[node]) {
          inputs[filled++] = (float) value / MonotoneFeatures.ONE;
        }
        for (int neighbour : skeleton.neighbours()[node]) {
          senders.add(first + neighbour);
          receivers.add(first + node);
        }
      }
      first += rows.length;
    }
    int[] from = senders.build().toArray();
    int[] to = receivers.build().toArray();
    Tensor state = tape.constant(inputs, nodes, features.width());
    for (int layer = 0; layer < LAYERS; layer++) {
      Tensor around = from.length == 0 ? state.mul(0) : state.gather(from).segmentSum(to, nodes);
      state =
          Tensor.concat(1, state, around)
              .linearRelu(tape.of(weights.get(layer)).abs(), tape.of(biases.get(layer)));
    }
    return state
        .tanh()
        .padSets(sizes, TARGET_NODES)
        .sortColumns(sizes)
        .slice(1, 0, LARGEST_QUERY)
        .reshape(graphs.size(), LARGEST_QUERY * DIMENSION);
  }

  /** The trained network in whole numbers. */
  MonotoneNetwork rounded() {
    List<MonotoneNetwork.Layer> layers = new ArrayList<>();
    for (int layer = 0; layer < LAYERS; layer++) {
      layers.add(
          MonotoneNetwork.Layer.of(weights.get(layer).toFloats(), biases.get(layer).toFloats()));
    }
    return new MonotoneNetwork(features, layers);
  }
}
