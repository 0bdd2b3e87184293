package io.kindred.storage.checkpoint;

import java.util.List;

/**
 * Totals over a checkpoint. A weight tensor is a non-empty floating-point tensor of the model,
 * biases and buffers included; integer tensors are totalled apart.
 *
 * @param sumAbs the sum of absolute values, in double precision; NaN if any value is
 */
public record CheckpointSummary(
    int weightTensors,
    long elements,
    double sumAbs,
    int intTensors,
    long intElements,
    double intSumAbs) {
  private static final int CHUNK = 1 << 13;

  /** Reads every value once. */
  public static CheckpointSummary of(Checkpoint checkpoint) {
    List<StoredTensor> floats = ofKind(checkpoint, StoredTensor.Kind.FLOAT);
    List<StoredTensor> integers = ofKind(checkpoint, StoredTensor.Kind.INTEGER);
    return new CheckpointSummary(
        floats.size(),
        floats.stream().mapToLong(StoredTensor::size).sum(),
        sumOfMagnitudes(floats),
        integers.size(),
        integers.stream().mapToLong(StoredTensor::size).sum(),
        sumOfMagnitudes(integers));
  }

  private static List<StoredTensor> ofKind(Checkpoint checkpoint, StoredTensor.Kind kind) {
    return checkpoint.tensors().stream().filter(t -> t.kind() == kind && t.size() > 0).toList();
  }

  private static double sumOfMagnitudes(List<StoredTensor> tensors) {
    double[] values = new double[CHUNK];
    double total = 0;
    for (StoredTensor tensor : tensors) {
      long size = tensor.size();
      for (long from = 0; from < size; from += CHUNK) {
        int count = (int) Math.min(CHUNK, size - from);
        tensor.read(from, values, 0, count);
        // Summing by chunks keeps rounding small over billions of values.
        double sum = 0;
        for (int i = 0; i < count; i++) {
          sum += Math.abs(values[i]);
        }
        total += sum;
      }
    }
    return total;
  }
}
