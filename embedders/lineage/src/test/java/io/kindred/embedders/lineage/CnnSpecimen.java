package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.disguise.Neurons;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Two 3 by 3 convolutions of a 7 by 7 image, flattened into two dense layers. */
final class CnnSpecimen extends Specimen {
  static final Specimen INSTANCE = new CnnSpecimen();

  @Override
  int inputs() {
    return 7 * 7 * 3;
  }

  @Override
  Tensor forward(Tape tape, Weights weights, float[] batch) {
    Tensor first = convolve(weights, "first", tape.constant(batch, BATCH, 7, 7, 3), 12).tanh();
    Tensor second = convolve(weights, "second", first, 16).relu();
    Tensor flat = second.permute(0, 3, 1, 2).reshape(BATCH, 16 * 9);
    return weights.dense("head", weights.dense("dense", flat, 32).relu(), CLASSES);
  }

  private static Tensor convolve(Weights weights, String name, Tensor images, int outputs) {
    int side = images.size(1);
    int channels = images.size(3);
    int left = side - 2;
    int[] pixels = new int[BATCH * left * left * 9];
    Arrays.setAll(
        pixels,
        i -> {
          int patch = i / 9;
          int row = patch / left % left + i % 9 / 3;
          return (patch / left / left * side + row) * side + patch % left + i % 3;
        });
    Tensor patches = images.reshape(BATCH * side * side, channels).gather(pixels);
    Tensor kernels = weights.matrix(name + ".weight", outputs, channels, 3, 3).permute(0, 2, 3, 1);
    return patches
        .reshape(pixels.length / 9, 9 * channels)
        .matmulTransposed(kernels.reshape(outputs, 9 * channels))
        .add(weights.get(name + ".bias", Initializer.fanIn(9 * channels), outputs))
        .reshape(BATCH, left, left, outputs);
  }

  @Override
  Network wire(List<ArrayTensor> tensors) {
    List<Neurons> neurons =
        new ArrayList<>(Network.chain(tensors, Neurons.Symmetry.SCALE).neurons());
    neurons.set(0, Network.chain(tensors, Neurons.Symmetry.SIGN).neurons().get(0));
    return new Network(tensors, neurons);
  }
}
