package io.kindred.embedders.monomial;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * The equivariant layers of a Monomial-NFN. An encoder file holds the settings {@code group},
 * {@code sine}, {@code coupled} and {@code widths}.
 *
 * @param sine whether sine, and not tanh, lies between the layers of the sign group
 * @param coupled whether those layers mix the last hidden bias with the last weights
 * @param widths the channels after each layer
 */
record MonomialShape(Group group, boolean sine, boolean coupled, List<Integer> widths) {
  private static final int SINE_CHANNELS = 16;

  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer("layers", 3, new Range(1, 16), "the equivariant layers");
  static final EncoderOption<Integer> CHANNELS =
      EncoderOption.integer("channels", 8, new Range(1, 256), "the width of each but the last")
          .noting(SINE_CHANNELS + " for sine networks");
  static final EncoderOption<Integer> LAST_CHANNELS =
      EncoderOption.integer("last-channels", 5, new Range(1, 256), "the width of the last");
  private static final EncoderOption<Boolean> COUPLED =
      EncoderOption.flag(
              "coupled",
              false,
              "for tanh and sine: mixes the last hidden bias with the last weights")
          .noting("true for sine networks");

  static final List<EncoderOption<?>> OPTIONS = List.of(LAYERS, CHANNELS, LAST_CHANNELS, COUPLED);

  /**
   * The shape for these networks: the paper's for INRs if they use sine, else that for classifiers.
   *
   * @throws InputException naming a network whose group is not the first one's
   */
  static MonomialShape of(List<NeuralNetwork> training, TrainingSettings settings) {
    NeuralNetwork first = training.get(0);
    Group group = Group.of(first);
    for (NeuralNetwork network : training) {
      if (Group.of(network) != group) {
        throw new InputException(
            network.source(),
            "it uses %s while %s uses %s; train one monomial-nfn for ReLU and another for tanh or sine"
                .formatted(
                    Set.copyOf(ChainReader.hiddenActivations(network)),
                    first.source(),
                    Set.copyOf(ChainReader.hiddenActivations(first))));
      }
    }
    boolean sine =
        ChainReader.hiddenActivations(first).stream()
            .anyMatch(each -> each.kind() == Activation.Kind.SINE);
    boolean coupled = COUPLED.valueIn(settings, sine);
    if (coupled && group == Group.SCALING) {
      throw new KindredException(
          "the option coupled is for tanh and sine; with ReLU it would let a rescaling move the result");
    }

    int layers = LAYERS.valueIn(settings);
    List<Integer> widths =
        new ArrayList<>(
            Collections.nCopies(
                layers - 1,
                (sine ? CHANNELS.withDefault(SINE_CHANNELS) : CHANNELS).valueIn(settings)));
    widths.add(LAST_CHANNELS.valueIn(settings));
    return new MonomialShape(group, sine, coupled, widths);
  }

  static MonomialShape read(EncoderFile file) {
    return new MonomialShape(
        Group.valueOf(file.textSetting("group")),
        file.booleanSetting("sine"),
        file.booleanSetting("coupled"),
        file.listSetting("widths", Number.class).stream().map(Number::intValue).toList());
  }

  void write(EncoderFile.Builder file) {
    file.setting("group", group.name())
        .setting("sine", sine)
        .setting("coupled", coupled)
        .setting("widths", widths);
  }

  /** The function between layers, which must commute with the group. */
  Tensor activate(Tensor x) {
    if (group == Group.SCALING) {
      return x.relu();
    }
    return sine ? x.sin() : x.tanh();
  }
}
