package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.List;
import java.util.Optional;

/** What an encoder reads of a checkpoint: one layer, and in one variant the whole network. */
record ProbeInput(ProbedLayer layer, Optional<WholeNetwork> network) {
  /**
   * The values read from one checkpoint.
   *
   * @param network see {@link WholeNetwork#weightsOf}; empty outside that variant
   */
  record Weights(WeightMatrix matrix, List<float[]> network) {
    long bytes() {
      long floats = network.stream().mapToLong(values -> values.length).sum();
      return Float.BYTES * (floats + matrix.left().length + matrix.right().length);
    }
  }

  static ProbeInput read(EncoderFile file) {
    return new ProbeInput(ProbedLayer.read(file, "layer"), WholeNetwork.read(file));
  }

  void write(EncoderFile.Builder file) {
    layer.write(file, "layer");
    network.ifPresent(whole -> whole.write(file));
  }

  Weights weightsOf(Checkpoint checkpoint) {
    return new Weights(
        layer.matrixOf(checkpoint),
        network.map(whole -> whole.weightsOf(checkpoint)).orElse(List.of()));
  }
}
