package io.kindred.embedders.nfn;

import io.kindred.embedders.network.Convolution;
import io.kindred.embedders.network.Dense;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a neural functional's parameters depend on. Hidden layers may have any width.
 *
 * @param inputs the features or channels that the first layer reads
 * @param positions for each layer, the weights between two neurons: 1 if it is dense, a kernel's
 *     area, or the pixels of a channel that was flattened
 */
@PublicApi(Tier.ADVANCED)
public record WeightSpace(int inputs, int outputs, List<Integer> positions) {
  public WeightSpace {
    positions = List.copyOf(positions);
    if (positions.size() < 2
        || Math.min(Collections.min(positions), Math.min(inputs, outputs)) < 1) {
      throw new IllegalArgumentException(
          "no weight space has %d inputs, %d outputs and the positions %s"
              .formatted(inputs, outputs, positions));
    }
  }

  /**
   * The space of a plain chain of dense and convolutional layers.
   *
   * @throws InputException naming the layer, if the network is anything else
   */
  public static WeightSpace of(NeuralNetwork network) {
    for (int i = 0; i < network.layers().size(); i++) {
      Layer layer = network.layers().get(i);
      if (!(layer instanceof Dense
          || layer instanceof Convolution
          || layer instanceof Pooling
          || layer instanceof Flatten)) {
        throw new InputException(
            network.source(),
            "layer %d (%s) is not supported: this encoder takes plain chains of dense and convolutional layers"
                .formatted(i + 1, layer.label()));
      }
    }
    if (network.input().rank() == 2) {
      throw new InputException(
          network.source(),
          "it reads tokens, but this encoder takes networks of vectors or images");
    }
    List<WeightedLayer> layers = network.weightedLayers();
    if (layers.size() < 2) {
      throw new InputException(
          network.source(), "it has no hidden layer, and this encoder needs one");
    }
    List<Integer> widths = widths(network);
    List<Integer> positions =
        IntStream.range(0, layers.size())
            .mapToObj(i -> layers.get(i).weight().size() / (widths.get(i) * widths.get(i + 1)))
            .toList();
    return new WeightSpace(widths.get(0), widths.get(layers.size()), positions);
  }

  /** The neurons of each layer, from the inputs to the outputs. */
  public static List<Integer> widths(NeuralNetwork network) {
    List<WeightedLayer> layers = network.weightedLayers();
    return Stream.concat(
            Stream.of(layers.get(0).inputs()), layers.stream().map(WeightedLayer::outputs))
        .toList();
  }

  /** The layers that have weights. */
  public int depth() {
    return positions.size();
  }

  @Override
  public String toString() {
    String kernels =
        Collections.max(positions) > 1 ? " with kernels of " + positions + " positions" : "";
    return "%d inputs, %d outputs and %d layers%s".formatted(inputs, outputs, depth(), kernels);
  }
}
