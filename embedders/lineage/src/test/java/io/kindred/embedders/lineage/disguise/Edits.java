package io.kindred.embedders.lineage.disguise;

import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/** Changes that also alter what a network computes: rounding, pruning and a new head. */
public final class Edits {
  private Edits() {}

  public static Network toFloat16(Network network) {
    return network.map(
        t -> Axes.fill(t, i -> SmallFloats.fromF16(SmallFloats.toF16(t.values()[i]))));
  }

  public static Network toBfloat16(Network network) {
    return network.map(
        t -> Axes.fill(t, i -> SmallFloats.fromBf16(SmallFloats.toBf16(t.values()[i]))));
  }

  /** Rounds each matrix and kernel to 255 evenly spaced levels. */
  public static Network toInt8(Network network) {
    return mapMatrices(
        network,
        tensor -> {
          double step = Math.max(Float.MIN_NORMAL, sizeQuantile(tensor, 1)) / 127.0;
          return Axes.fill(tensor, i -> Math.rint(tensor.values()[i] / step) * step);
        });
  }

  /** Zeroes this share of each matrix and kernel, the smallest weights first. */
  public static Network pruneWeights(Network network, double share) {
    return mapMatrices(
        network,
        tensor -> {
          float cut = sizeQuantile(tensor, share);
          return Axes.fill(
              tensor, i -> Math.abs(tensor.values()[i]) > cut ? tensor.values()[i] : 0);
        });
  }

  /** Removes this share of every group of units, at random, so that the tensors shrink. */
  public static Network pruneNeurons(Network network, double share, Random random) {
    Network result = network;
    List<Neurons> left = new ArrayList<>();
    for (Neurons neurons : network.neurons()) {
      int count = (int) Math.ceil((1 - share) * neurons.count());
      int[] kept =
          Arrays.stream(Disguises.shuffled(neurons.count(), random))
              .limit(count)
              .sorted()
              .toArray();
      result = Disguises.select(result, neurons, kept);
      left.add(neurons.withCount(count));
    }
    return new Network(result.tensors(), left);
  }

  /** Puts an untrained layer with this many outputs in place of the last matrix and its bias. */
  public static Network replaceHead(Network network, int outputs, Random random) {
    List<ArrayTensor> tensors = new ArrayList<>(network.tensors());
    for (int i = tensors.size() - 1; i >= 0; i--) {
      ArrayTensor old = tensors.get(i);
      long[] shape = old.shape().clone();
      float[] values = new float[(int) (old.size() / shape[0]) * outputs];
      shape[0] = outputs;
      tensors.set(
          i,
          Axes.fill(new ArrayTensor(old.name(), shape, values), at -> 0.1 * random.nextGaussian()));
      if (shape.length > 1) {
        break;
      }
    }
    return new Network(tensors, network.neurons());
  }

  private static Network mapMatrices(Network network, UnaryOperator<ArrayTensor> change) {
    return network.map(tensor -> tensor.shape().length > 1 ? change.apply(tensor) : tensor);
  }

  private static float sizeQuantile(ArrayTensor tensor, double share) {
    return Ranking.quantile(Axes.fill(tensor, i -> Math.abs(tensor.values()[i])).values(), share);
  }
}
