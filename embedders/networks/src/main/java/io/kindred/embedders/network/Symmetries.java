package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Changes a network's weights and not its function. Each transform moves every hidden neuron or
 * channel that allows it, and leaves the others alone.
 */
@PublicApi(Tier.ADVANCED)
public final class Symmetries {
  private Symmetries() {}

  /** New neuron {@code i} is old neuron {@code order[i]}, times {@code factors[i]}. */
  private record Move(int[] order, double[] factors) {
    static Move scaling(int size, IntToDoubleFunction factor) {
      return new Move(
          IntStream.range(0, size).toArray(),
          IntStream.range(0, size).mapToDouble(factor).toArray());
    }
  }

  /** Puts the hidden neurons in another order. The same seed gives like networks the same order. */
  public static NeuralNetwork permute(NeuralNetwork network, Random random) {
    return apply(
        network,
        layer -> true,
        size -> new Move(derangement(size, random), Move.scaling(size, i -> 1).factors));
  }

  /** Multiplies each ReLU neuron by a factor drawn evenly from 1 to the limit. */
  public static NeuralNetwork rescale(NeuralNetwork network, double limit, Random random) {
    if (!(limit >= 1)) {
      throw new IllegalArgumentException("the limit must be at least 1, not " + limit);
    }
    return apply(
        network,
        layer -> layer.activation().commutesWithScaling() && !isLayerNorm(layer),
        size -> Move.scaling(size, i -> 1 + (limit - 1) * random.nextDouble()));
  }

  /** Negates each tanh or sine neuron with probability one half. */
  public static NeuralNetwork flipSigns(NeuralNetwork network, Random random) {
    return apply(
        network,
        layer ->
            layer.activation().isOdd()
                && !isLayerNorm(layer)
                && !(layer instanceof Pooling pooling && pooling.kind() == Pooling.Kind.MAX),
        size -> Move.scaling(size, i -> random.nextBoolean() ? 1 : -1));
  }

  /**
   * The counter-example, which does change the function: it reorders the neurons of one dense or
   * convolutional layer and does not tell the layers that read them.
   */
  public static NeuralNetwork miswire(NeuralNetwork network, int layerIndex, Random random) {
    if (!(network.layers().get(layerIndex) instanceof WeightedLayer layer)
        || layer instanceof SelfAttention) {
      throw new IllegalArgumentException("layer " + layerIndex + " has no rows to reorder");
    }
    int[] order = derangement(layer.outputs(), random);
    int row = layer.weight().size() / layer.outputs();
    return network.withLayer(
        layerIndex,
        layer.withWeights(
            Weights.generate(
                i -> layer.weight().get(order[i / row] * row + i % row), layer.weight().shape()),
            Weights.generate(i -> layer.bias().get(order[i]), order.length)));
  }

  private static boolean isLayerNorm(Layer layer) {
    return layer instanceof Normalisation norm && norm.kind() == Normalisation.Kind.LAYER;
  }

  /** Sattolo's shuffle, which leaves nothing in its place. */
  private static int[] derangement(int size, Random random) {
    int[] order = IntStream.range(0, size).toArray();
    for (int i = size - 1; i > 0; i--) {
      int other = random.nextInt(i);
      int moved = order[i];
      order[i] = order[other];
      order[other] = moved;
    }
    return order;
  }

  private static NeuralNetwork apply(
      NeuralNetwork network, Predicate<Layer> allowed, IntFunction<Move> draw) {
    NeuronGroups groups = new NeuronGroups(network);
    Map<Integer, Move> moves = new HashMap<>();
    groups.hidden(allowed).forEach(group -> moves.put(group, draw.apply(groups.size(group))));
    List<Shape> shapes = network.shapes();
    IntFunction<Move> atStage =
        stage -> {
          int units = shapes.get(stage).units();
          Move move = moves.get(groups.of(stage));
          return move == null ? Move.scaling(units, i -> 1) : spread(move, units);
        };
    List<Weights> moved = new ArrayList<>();
    for (int i = 0; i < network.layers().size(); i++) {
      if (network.layers().get(i) instanceof WeightedLayer layer) {
        Move outputs = atStage.apply(i + 1);
        moved.add(moveWeight(layer, atStage.apply(i), outputs));
        moved.add(
            Weights.generate(
                at -> layer.bias().get(source(outputs, at)) * outputs.factors[at % layer.outputs()],
                layer.bias().shape()));
      }
    }
    return network.withWeights(moved);
  }

  /** After flattening, each channel is a run of units. */
  private static Move spread(Move move, int units) {
    int run = units / move.order.length;
    return new Move(
        IntStream.range(0, units).map(i -> move.order[i / run] * run + i % run).toArray(),
        IntStream.range(0, units).mapToDouble(i -> move.factors[i / run]).toArray());
  }

  /** Where a row comes from; attention has three blocks of rows. */
  private static int source(Move outputs, int row) {
    int unit = row % outputs.order.length;
    return row - unit + outputs.order[unit];
  }

  private static Weights moveWeight(WeightedLayer layer, Move inputs, Move outputs) {
    Weights weight = layer.weight();
    if (layer instanceof Normalisation) {
      return Weights.generate(i -> weight.get(outputs.order[i]), weight.shape());
    }
    int area = layer instanceof Convolution convolution ? convolution.window().area() : 1;
    return Weights.generate(
        i -> {
          int row = i / area / layer.inputs();
          int column = i / area % layer.inputs();
          int from =
              (source(outputs, row) * layer.inputs() + inputs.order[column]) * area + i % area;
          return weight.get(from) * outputs.factors[row % layer.outputs()] / inputs.factors[column];
        },
        weight.shape());
  }
}
