package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.Convolution;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SelfAttention;
import java.util.List;

/**
 * How layers become nodes and edges. An edge's slots are a square kernel; then, if linear layers
 * are apart, one for them; then, with attention, three for its query, key and value.
 *
 * @param kernel the side to which kernels are padded, about their centre
 * @param linearApart false treats a linear layer as a 1 x 1 convolution
 * @param copyFlattened true repeats the last channels for each position; false adds virtual nodes
 */
record NeuralGraphLayout(
    int kernel, boolean linearApart, boolean attention, boolean copyFlattened) {

  /** A query, a key and a value. */
  static final int PROJECTIONS = 3;

  static final int MAX_KERNEL = 11;

  private static final EncoderOption<Integer> KERNEL =
      EncoderOption.integer(
              "kernel", 1, new Range(1, MAX_KERNEL), "the side of the largest kernel that has room")
          .noting("the largest in training");
  private static final EncoderOption<Linear> LINEAR =
      EncoderOption.choice(
          "linear", Linear.KERNEL, "a dense layer as a 1 x 1 kernel, or with a map of its own");
  private static final EncoderOption<Flattening> FLATTEN =
      EncoderOption.choice("flatten", Flattening.VIRTUAL, "how a flattened image becomes nodes");

  static final List<EncoderOption<?>> OPTIONS = List.of(KERNEL, LINEAR, FLATTEN);

  private enum Linear {
    KERNEL,
    APART
  }

  private enum Flattening {
    VIRTUAL,
    COPY
  }

  /** The narrowest format that holds the networks, unless the settings ask for another. */
  static NeuralGraphLayout of(List<NeuralNetwork> networks, TrainingSettings settings) {
    List<Layer> layers = networks.stream().flatMap(each -> each.layers().stream()).toList();
    int largest = layers.stream().mapToInt(NeuralGraphLayout::kernelSide).max().orElse(1);
    return new NeuralGraphLayout(
        KERNEL.valueIn(settings, Math.min(MAX_KERNEL, largest)),
        LINEAR.valueIn(settings) == Linear.APART,
        layers.stream().anyMatch(SelfAttention.class::isInstance),
        FLATTEN.valueIn(settings) == Flattening.COPY);
  }

  static int kernelSide(Layer layer) {
    return layer instanceof Convolution convolution
        ? Math.max(convolution.weight().size(2), convolution.weight().size(3))
        : 1;
  }

  static NeuralGraphLayout read(EncoderFile file) {
    return new NeuralGraphLayout(
        file.intSetting("kernel"),
        file.booleanSetting("linearApart"),
        file.booleanSetting("attention"),
        file.booleanSetting("copyFlattened"));
  }

  void write(EncoderFile.Builder file) {
    file.setting("kernel", kernel)
        .setting("linearApart", linearApart)
        .setting("attention", attention)
        .setting("copyFlattened", copyFlattened);
  }

  int edgeSlots() {
    return attentionSlot() + (attention ? PROJECTIONS : 0);
  }

  /** A node's slots are its bias; then, with attention, those of its query, key and value. */
  int nodeSlots() {
    return 1 + (attention ? PROJECTIONS : 0);
  }

  /** The slot of an entry, counted row by row, of a kernel of this height and width. */
  int kernelSlot(int entry, int height, int width) {
    return ((kernel - height) / 2 + entry / width) * kernel + (kernel - width) / 2 + entry % width;
  }

  /** The slot of a single weight. */
  int linearSlot() {
    return linearApart ? kernel * kernel : kernelSlot(0, 1, 1);
  }

  int attentionSlot() {
    return kernel * kernel + (linearApart ? 1 : 0);
  }
}
