package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * For the variant on small networks, such as implicit neural representations: a checkpoint as a
 * chain of dense layers, whose outputs on the probes take the place of {@code X U}.
 *
 * @param activation {@code relu}, or {@code sine} for {@code sin(frequency * x)}
 */
record WholeNetwork(List<ProbedLayer> layers, String activation, double frequency) {
  private static final EncoderOption<Chain> NETWORK =
      EncoderOption.choice(
          "network",
          Chain.NONE,
          "for small chains of dense layers, such as INRs: their activation; the first view is then the whole network's output");
  private static final EncoderOption<Double> FREQUENCY =
      EncoderOption.number("frequency", 30, "the factor inside the sines of network=sine");

  static final List<EncoderOption<?>> OPTIONS = List.of(NETWORK, FREQUENCY);

  private enum Chain {
    NONE,
    SINE,
    RELU
  }

  /** The chain in an example, if the options ask for this variant. */
  static Optional<WholeNetwork> of(Checkpoint example, TrainingSettings settings) {
    Chain chain = NETWORK.valueIn(settings);
    if (chain == Chain.NONE) {
      return Optional.empty();
    }
    List<ProbedLayer> layers = ProbedLayer.allOf(example);
    for (int i = 0; i < layers.size(); i++) {
      ProbedLayer layer = layers.get(i);
      if (layer.adapter() || (i > 0 && layer.columns() != layers.get(i - 1).rows())) {
        throw new InputException(
            example.source(),
            "the option network needs a chain of dense layers in the order of their names, which '%s' breaks"
                .formatted(layer.name()));
      }
    }
    return Optional.of(
        new WholeNetwork(
            layers, chain.name().toLowerCase(Locale.ROOT), FREQUENCY.valueIn(settings)));
  }

  static Optional<WholeNetwork> read(EncoderFile file) {
    if (!file.settings().asMap().containsKey("network.depth")) {
      return Optional.empty();
    }
    List<ProbedLayer> layers =
        IntStream.range(0, file.intSetting("network.depth"))
            .mapToObj(i -> ProbedLayer.read(file, "network." + i))
            .toList();
    return Optional.of(
        new WholeNetwork(
            layers,
            file.textSetting("network.activation"),
            file.doubleSetting("network.frequency")));
  }

  void write(EncoderFile.Builder file) {
    file.setting("network.depth", layers.size());
    file.setting("network.activation", activation).setting("network.frequency", frequency);
    for (int i = 0; i < layers.size(); i++) {
      layers.get(i).write(file, "network." + i);
    }
  }

  /** The shape of the function as if it were one matrix. */
  ProbedLayer asLayer() {
    return new ProbedLayer(
        "network", false, layers.get(layers.size() - 1).rows(), layers.get(0).columns());
  }

  /** Each layer's matrix and then its bias, which is zero if it has none. */
  List<float[]> weightsOf(Checkpoint checkpoint) {
    List<float[]> weights = new ArrayList<>();
    for (ProbedLayer layer : layers) {
      weights.add(layer.matrixOf(checkpoint).left());
      String biasName = layer.name().replaceFirst("(weight|kernel)(:\\d+)?$", "bias$2");
      float[] bias =
          checkpoint
              .tensor(biasName)
              .filter(tensor -> !biasName.equals(layer.name()))
              .map(tensor -> ProbedLayer.finiteValues(checkpoint, tensor))
              .orElseGet(() -> new float[layer.rows()]);
      if (bias.length != layer.rows()) {
        throw layer.misfit(checkpoint, "its bias has " + bias.length + " values");
      }
      weights.add(bias);
    }
    return weights;
  }

  /** Runs each network on the probes {@code [inputs, r]}, giving {@code [batch, outputs, r]}. */
  Tensor respond(List<List<float[]>> networks, Tensor probes) {
    Tensor x = probes;
    for (int i = 0; i < layers.size(); i++) {
      if (i > 0) {
        x = activation.equals("sine") ? x.mul((float) frequency).sin() : x.relu();
      }
      int at = 2 * i;
      ProbedLayer layer = layers.get(i);
      List<float[]> matrices = networks.stream().map(weights -> weights.get(at)).toList();
      List<float[]> biases = networks.stream().map(weights -> weights.get(at + 1)).toList();
      x = MatrixBatch.stack(x.tape(), matrices, layer.rows(), layer.columns()).matmul(x);
      x = x.add(MatrixBatch.stack(x.tape(), biases, layer.rows(), 1));
    }
    return x;
  }
}
