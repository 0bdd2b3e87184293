package io.kindred.embedders.wire;

import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.IndexPairs;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.Coordinates;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A graph transformer in which every layer turns its queries and keys, but not its values, by the
 * angles {@code R Ω}: R holds the {@link NodeCoordinates}, and Ω the layer's {@link Frequencies}.
 * As no matrix of all pairs is involved, linear attention stays linear.
 */
final class WireNetwork implements GraphNetwork<float[]> {
  private final int width;
  private final NodeCoordinates kind;
  private final boolean orient;
  private final int neighbours;

  /** How many coordinates a node has; the rotations and the inputs each take the first few. */
  private final int coordinates;

  private final NodeStem stem;
  private final @Nullable Parameter absolute;
  private final Wire.AttentionKind attention;
  private final List<HostLayer> layers = new ArrayList<>();

  /** One for each layer, or one for all, or none without rotary coordinates. */
  private final List<Parameter> frequencies = new ArrayList<>();

  private final UnaryOperator<Tensor> lastNorm;
  private final Readout pooling;

  WireNetwork(Parameters parameters, Options options, GraphFeatures features) {
    width = options.get(Wire.WIDTH);
    kind = options.get(Wire.COORDINATES);
    orient = options.get(Wire.ORIENT);
    neighbours = Wire.neighbours(options);
    attention = options.get(Wire.ATTENTION);
    pooling = options.purpose().isRetrieval() ? Readout.MEAN : options.get(Wire.POOLING);
    int inputs = options.get(Wire.ABSOLUTE);
    coordinates = Math.max(1, Math.max(inputs, options.get(Wire.ROTARY)));
    stem = new NodeStem(parameters.scope("stem"), features, width);
    absolute =
        inputs > 0 ? parameters.declare("absolute", Initializer.normal(1), inputs, width) : null;
    Wire.Host host = options.get(Wire.HOST);
    for (int layer = 0;
        layer < (host == Wire.Host.SGFORMER ? 1 : options.get(Wire.LAYERS));
        layer++) {
      Parameters own = parameters.scope("layer" + layer);
      layers.add(
          switch (host) {
            case TRANSFORMER -> HostLayer.transformer(own, options);
            case GPS -> HostLayer.gps(own, options, features);
            case SGFORMER -> HostLayer.sgFormer(own, options);
          });
    }
    if (options.get(Wire.ROTARY) > 0) {
      declareFrequencies(parameters, options);
    }
    lastNorm =
        host == Wire.Host.TRANSFORMER
            ? new LayerNorm(parameters.scope("norm"), width)::apply
            : x -> x;
  }

  private void declareFrequencies(Parameters parameters, Options options) {
    Wire.Sharing share = options.get(Wire.SHARE);
    boolean acrossLayers = share == Wire.Sharing.LAYERS || share == Wire.Sharing.ALL;
    boolean acrossHeads = share == Wire.Sharing.HEADS || share == Wire.Sharing.ALL;
    int rotary = options.get(Wire.ROTARY);
    int angles = width / 2 / (acrossHeads ? options.get(Wire.HEADS) : 1);
    Initializer start =
        options
            .get(Wire.FREQUENCIES)
            .initializer(rotary, angles, options.get(Wire.FREQUENCY_SCALE));
    for (int layer = 0; layer < (acrossLayers ? 1 : layers.size()); layer++) {
      frequencies.add(parameters.declare("frequencies" + layer, start, rotary, angles));
    }
    if (!options.get(Wire.LEARN_FREQUENCIES)) {
      frequencies.forEach(Parameter::freeze);
    }
  }

  @Override
  public int width() {
    return width;
  }

  /** R, as {@code [nodes, coordinates]}. */
  @Override
  public float[] prepare(GraphInput input) {
    PointCloud points = PointCloud.of(input.batch());
    Adjacency graph =
        neighbours > 0 ? points.nearestNeighbours(neighbours) : Adjacency.of(input.graph());
    return Coordinates.flatten(
        kind.of(new NodeCoordinates.Source(graph, points, orient), coordinates));
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<float[]> prepared) {
    Tensor positions = tape.constant(Coordinates.concat(prepared), graphs.nodeCount(), coordinates);
    Tensor states = stem.apply(tape, graphs);
    if (absolute != null) {
      states = states.add(project(positions, absolute));
    }
    List<UnaryOperator<Tensor>> rotations = new ArrayList<>();
    frequencies.forEach(omega -> rotations.add(new Rotation(project(positions, omega), width)));
    Function<UnaryOperator<Tensor>, Attention> rotated = attentionOn(graphs, attention);
    Neighbourhoods arcs = Neighbourhoods.of(graphs);
    for (int layer = 0; layer < layers.size(); layer++) {
      UnaryOperator<Tensor> rotation =
          rotations.isEmpty() ? x -> x : rotations.get(layer % rotations.size());
      states = layers.get(layer).apply(states, rotated.apply(rotation), arcs);
    }
    return lastNorm.apply(states);
  }

  /** Multiplies as many coordinates as the matrix has rows. */
  private static Tensor project(Tensor positions, Parameter matrix) {
    return positions.slice(1, 0, matrix.shape()[0]).matmul(positions.tape().of(matrix));
  }

  /** Attention within each graph, given a layer's rotation. */
  static Function<UnaryOperator<Tensor>, Attention> attentionOn(
      GraphBatch graphs, Wire.AttentionKind kind) {
    int[] sizes = graphs.sizes();
    return switch (kind) {
      case SOFTMAX -> rotatingFirst(Attention.withinSets(sizes));
      case LINEAR -> rotatingFirst(heads -> new LinearAttention(graphs).relu(heads, x -> x));
      case LINEAR_ROTATED_AFTER ->
          rotation -> heads -> new LinearAttention(graphs).relu(heads, rotation);
      case BIG_BIRD ->
          rotatingFirst(
              IndexPairs.join(Arrays.stream(sizes).mapToObj(BigBird::pattern).toList(), sizes)
                  .attention());
      case SIMPLE -> rotatingFirst(new LinearAttention(graphs)::simple);
    };
  }

  private static Function<UnaryOperator<Tensor>, Attention> rotatingFirst(Attention plain) {
    return rotation -> heads -> plain.attend(heads.withQueriesAndKeys(rotation));
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<float[]> prepared) {
    return pooling.apply(nodeStates(tape, graphs, prepared), graphs);
  }
}
