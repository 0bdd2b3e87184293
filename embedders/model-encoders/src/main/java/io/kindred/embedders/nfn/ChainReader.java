package io.kindred.embedders.nfn;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.storage.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Checks that a network is of the kind that a model was trained on, and scales its weights as the
 * training set's were. It keeps these in an encoder file:
 *
 * <pre>
 * settings  chain.inputs, chain.outputs, chain.positions; chain.activations, one text for each
 *           sequence of hidden activations that training saw
 * arrays    chain.shifts, chain.scales [2 * depth]
 * </pre>
 */
public final class ChainReader {
  /** How an encoder that lets its user choose scales the weights. */
  public static final EncoderOption<Scaling> SCALING =
      EncoderOption.choice(
          "scaling",
          Scaling.STANDARD,
          "how each tensor is scaled: to mean 0 and variance 1, to mean square 1, or not");

  /** How each tensor is scaled, by figures from the whole training set. */
  public enum Scaling {
    /** To mean 0 and variance 1. */
    STANDARD,
    /** To mean square 1. With no shift, it commutes with rescaling and negating neurons. */
    MAGNITUDE,
    NONE
  }

  private final WeightSpace space;
  private final List<String> activations;
  private final float[] shifts;
  private final float[] scales;

  private ChainReader(WeightSpace space, List<String> activations, float[] shifts, float[] scales) {
    this.space = space;
    this.activations = activations;
    this.shifts = shifts;
    this.scales = scales;
  }

  /**
   * Fits a reader to training networks.
   *
   * @throws InputException naming one that lies outside the weight space of most
   */
  public static ChainReader fit(List<NeuralNetwork> networks, Scaling scaling) {
    Map<WeightSpace, Integer> counts = new LinkedHashMap<>();
    networks.forEach(network -> counts.merge(WeightSpace.of(network), 1, Integer::sum));
    WeightSpace space = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    networks.forEach(network -> requireIn(space, network));
    float[] shifts = new float[2 * space.depth()];
    float[] scales = new float[shifts.length];
    List<List<Weights>> weights = networks.stream().map(NeuralNetwork::weights).toList();
    for (int i = 0; i < shifts.length; i++) {
      int tensor = i;
      Supplier<DoubleStream> values =
          () ->
              weights.stream().flatMapToDouble(each -> Arrays.stream(each.get(tensor).toDoubles()));
      double shift = scaling == Scaling.STANDARD ? values.get().average().orElseThrow() : 0;
      double spread =
          Math.sqrt(values.get().map(x -> (x - shift) * (x - shift)).average().orElseThrow());
      shifts[i] = (float) shift;
      scales[i] = scaling == Scaling.NONE || spread < Float.MIN_NORMAL ? 1 : (float) spread;
    }
    List<String> activations =
        networks.stream().map(ChainReader::activationsOf).distinct().sorted().toList();
    return new ChainReader(space, activations, shifts, scales);
  }

  /** Reads what {@link #write} stored. */
  public static ChainReader read(EncoderFile file) {
    WeightSpace space =
        new WeightSpace(
            file.intSetting("chain.inputs"),
            file.intSetting("chain.outputs"),
            file.listSetting("chain.positions", Number.class).stream()
                .map(Number::intValue)
                .toList());
    return new ChainReader(
        space,
        file.listSetting("chain.activations", String.class),
        file.values("chain.shifts", 2 * space.depth()),
        file.values("chain.scales", 2 * space.depth()));
  }

  public void write(EncoderFile.Builder file) {
    file.setting("chain.inputs", space.inputs())
        .setting("chain.outputs", space.outputs())
        .setting("chain.positions", space.positions())
        .setting("chain.activations", activations)
        .array("chain.shifts", shifts)
        .array("chain.scales", scales);
  }

  public WeightSpace space() {
    return space;
  }

  /**
   * The network's scaled weights.
   *
   * @throws InputException if it differs from the training networks in more than hidden widths
   */
  public Chain prepare(NeuralNetwork network) {
    requireIn(space, network);
    if (!activations.contains(activationsOf(network))) {
      throw new InputException(
          network.source(),
          "its hidden layers use %s, but this encoder was trained on %s"
              .formatted(activationsOf(network), String.join(" and on ", activations)));
    }
    List<float[]> tensors = new ArrayList<>();
    for (Weights weights : network.weights()) {
      int tensor = tensors.size();
      tensors.add(weights.map(x -> (x - shifts[tensor]) / scales[tensor]).toFloats());
    }
    return new Chain(WeightSpace.widths(network), tensors);
  }

  /** The activations between the first weights and the last, without identities. */
  public static List<Activation> hiddenActivations(NeuralNetwork network) {
    return hiddenLayers(network).stream()
        .map(Layer::activation)
        .filter(each -> !each.equals(Activation.IDENTITY))
        .toList();
  }

  /** The layers from the first that has weights up to, but without, the last that has. */
  public static List<Layer> hiddenLayers(NeuralNetwork network) {
    List<Layer> layers = network.layers();
    int[] weighted =
        IntStream.range(0, layers.size())
            .filter(i -> layers.get(i) instanceof WeightedLayer)
            .toArray();
    return layers.subList(weighted[0], weighted[weighted.length - 1]);
  }

  private static String activationsOf(NeuralNetwork network) {
    return hiddenActivations(network).stream().distinct().toList().toString();
  }

  private static void requireIn(WeightSpace space, NeuralNetwork network) {
    WeightSpace own = WeightSpace.of(network);
    if (!own.equals(space)) {
      throw new InputException(
          network.source(),
          "it has %s, but this encoder serves networks of %s".formatted(own, space));
    }
  }
}
