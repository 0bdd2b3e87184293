package io.kindred.eval.experiment.lineage;

import io.kindred.embedders.lineage.disguise.Disguises;
import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.disguise.Neurons;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Disguises those real checkpoints whose wiring their shapes give away. */
final class Chains {
  private Chains() {}

  /**
   * Permutes and rescales the hidden neurons, and renames, reorders and transposes the tensors.
   *
   * @return false, with nothing written, unless the file is a plain row of weights and biases
   */
  static boolean writeDisguised(Path original, Path disguised, Random random) {
    try (Checkpoint checkpoint = CheckpointFiles.open(original)) {
      if (!isChain(checkpoint.tensors())) {
        return false;
      }
      List<ArrayTensor> tensors =
          checkpoint.tensors().stream()
              .map(t -> new ArrayTensor(t.name(), t.shape(), t.toFloats()))
              .toList();
      Network chain = Network.chain(tensors, Neurons.Symmetry.SCALE);
      Network moved = Disguises.rescale(Disguises.permute(chain, random), random);
      SafetensorsWriter.write(
          disguised, Disguises.rename(Disguises.toKerasLayout(moved), random).tensors(), Map.of());
      return true;
    }
  }

  private static boolean isChain(List<StoredTensor> tensors) {
    long width = 1;
    for (int i = 0; i + 1 < tensors.size(); i += 2) {
      long[] weight = tensors.get(i).shape();
      long[] bias = tensors.get(i + 1).shape();
      if (weight.length < 2
          || weight[1] % width != 0
          || !Arrays.equals(bias, new long[] {weight[0]})) {
        return false;
      }
      width = weight[0];
    }
    return tensors.size() >= 4 && tensors.size() % 2 == 0;
  }
}
