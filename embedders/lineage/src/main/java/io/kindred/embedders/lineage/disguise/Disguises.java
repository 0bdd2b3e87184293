package io.kindred.embedders.lineage.disguise;

import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Changes to a network's weights that leave what it computes as it was. */
public final class Disguises {
  /** Scales are drawn between this factor and its inverse. */
  private static final double MAX_SCALE = 4;

  private Disguises() {}

  /** Shuffles every group of units. */
  public static Network permute(Network network, Random random) {
    Network result = network;
    for (Neurons neurons : network.neurons()) {
      result = select(result, neurons, shuffled(neurons.count(), random));
    }
    return result;
  }

  /** Scales each unit that allows it, and its readers inversely. */
  public static Network rescale(Network network, Random random) {
    return multiply(
        network, Neurons.Symmetry.SCALE, () -> Math.pow(MAX_SCALE, 2 * random.nextDouble() - 1));
  }

  /** Negates half of the units that allow it, and their readers. */
  public static Network flipSigns(Network network, Random random) {
    return multiply(network, Neurons.Symmetry.SIGN, () -> random.nextBoolean() ? 1 : -1);
  }

  /** Gives the tensors meaningless names and a random order. The wiring is forgotten. */
  public static Network rename(Network network, Random random) {
    List<ArrayTensor> renamed = new ArrayList<>();
    for (int index : shuffled(network.tensors().size(), random)) {
      ArrayTensor tensor = network.tensors().get(index);
      renamed.add(new ArrayTensor("t" + renamed.size(), tensor.shape(), tensor.values()));
    }
    return new Network(renamed, List.of());
  }

  /**
   * Transposes matrices and puts kernel positions first, as Keras does. The wiring is forgotten.
   */
  public static Network toKerasLayout(Network network) {
    return new Network(network.tensors().stream().map(Axes::kernelFirst).toList(), List.of());
  }

  /**
   * Folds a batch norm into the layer before it, which must have a bias. The wiring is forgotten.
   *
   * @param layer the name before {@code .weight} and {@code .bias}
   * @param norm the name before those and {@code .running_mean} and {@code .running_var}
   */
  public static Network foldBatchNorm(Network network, String layer, String norm) {
    float[] gain = network.tensor(norm + ".weight").values();
    float[] shift = network.tensor(norm + ".bias").values();
    float[] mean = network.tensor(norm + ".running_mean").values();
    float[] variance = network.tensor(norm + ".running_var").values();
    double[] factors = new double[gain.length];
    Arrays.setAll(factors, i -> gain[i] / Math.sqrt(variance[i] + 1e-5));
    ArrayTensor bias = network.tensor(layer + ".bias");
    Network folded =
        network
            .with(Axes.scale(network.tensor(layer + ".weight"), 0, factors))
            .with(Axes.fill(bias, i -> (bias.values()[i] - mean[i]) * factors[i] + shift[i]));
    return new Network(
        folded.tensors().stream().filter(t -> !t.name().startsWith(norm + ".")).toList(),
        List.of());
  }

  static Network select(Network network, Neurons neurons, int[] chosen) {
    Network result = network;
    for (Neurons.Axis axis : neurons.axes()) {
      result =
          result.with(
              Axes.select(result.tensor(axis.tensor()), axis.axis(), neurons.count(), chosen));
    }
    return result;
  }

  static int[] shuffled(int count, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random);
    return order.stream().mapToInt(Integer::intValue).toArray();
  }

  private static Network multiply(Network network, Neurons.Symmetry needed, DoubleSupplier draw) {
    Network result = network;
    for (Neurons neurons : network.neurons()) {
      if (neurons.symmetry() == needed || neurons.symmetry() == Neurons.Symmetry.LINEAR) {
        double[] factors = new double[neurons.count()];
        Arrays.setAll(factors, i -> draw.getAsDouble());
        double[] inverses = Arrays.stream(factors).map(factor -> 1 / factor).toArray();
        for (Neurons.Axis axis : neurons.writers()) {
          result = result.with(Axes.scale(result.tensor(axis.tensor()), axis.axis(), factors));
        }
        for (Neurons.Axis axis : neurons.readers()) {
          result = result.with(Axes.scale(result.tensor(axis.tensor()), axis.axis(), inverses));
        }
      }
    }
    return result;
  }
}
