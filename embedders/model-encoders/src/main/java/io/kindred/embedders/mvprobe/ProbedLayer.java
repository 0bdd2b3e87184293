package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The matrix that an encoder reads from each checkpoint. A kernel counts as {@code [outputs, inputs
 * * height * width]}.
 *
 * @param name a tensor's name, or for an adapter its module's
 */
record ProbedLayer(String name, boolean adapter, int rows, int columns) {
  /** Keras saves its matrices and kernels with the outputs last. */
  private static final Pattern OUTPUTS_LAST = Pattern.compile(".*kernel(:\\d+)?");

  private static final long MAX_VALUES = 1 << 28;

  /**
   * A checkpoint's adapted modules, or else its matrices and kernels, in the order of their names.
   */
  static List<ProbedLayer> allOf(Checkpoint checkpoint) {
    List<LoraPair> pairs = LoraAdapter.pairs(checkpoint);
    Stream<ProbedLayer> layers =
        pairs.isEmpty()
            ? checkpoint.tensors().stream().filter(ProbedLayer::isMatrix).map(ProbedLayer::of)
            : pairs.stream().map(ProbedLayer::of);
    return layers.sorted(Comparator.comparing(layer -> withPaddedNumbers(layer.name))).toList();
  }

  static ProbedLayer read(EncoderFile file, String key) {
    return new ProbedLayer(
        file.textSetting(key + ".name"),
        file.booleanSetting(key + ".adapter"),
        file.intSetting(key + ".rows"),
        file.intSetting(key + ".columns"));
  }

  void write(EncoderFile.Builder file, String key) {
    file.setting(key + ".name", name).setting(key + ".adapter", adapter);
    file.setting(key + ".rows", rows).setting(key + ".columns", columns);
  }

  /**
   * Reads this layer of a checkpoint.
   *
   * @throws InputException if it is missing, has another shape, or is not finite
   */
  WeightMatrix matrixOf(Checkpoint checkpoint) {
    return adapter ? factorsOf(checkpoint) : denseOf(checkpoint);
  }

  private WeightMatrix denseOf(Checkpoint checkpoint) {
    StoredTensor tensor =
        checkpoint.tensor(name).orElseThrow(() -> misfit(checkpoint, "it has no such tensor"));
    if (!isMatrix(tensor)) {
      throw misfit(
          checkpoint,
          "here it is %s %s".formatted(tensor.dtype(), Arrays.toString(tensor.shape())));
    }
    requireSameShape(checkpoint, of(tensor));
    float[] values = finiteValues(checkpoint, tensor);
    if (OUTPUTS_LAST.matcher(name).matches()) {
      try (Tape tape = Tape.inference(Device.SIMD)) {
        values = tape.constant(values, columns, rows).transpose().toFloats();
      }
    }
    return WeightMatrix.dense(rows, columns, values);
  }

  private WeightMatrix factorsOf(Checkpoint checkpoint) {
    LoraPair pair =
        LoraAdapter.pairs(checkpoint).stream()
            .filter(each -> each.module().equals(name))
            .findFirst()
            .orElseThrow(() -> misfit(checkpoint, "it has no LoRA pair for that module"));
    requireSameShape(checkpoint, of(pair));
    float[] up = finiteValues(checkpoint, pair.up());
    for (int i = 0; i < up.length; i++) {
      up[i] *= (float) pair.scale();
    }
    return new WeightMatrix(rows, columns, pair.rank(), up, finiteValues(checkpoint, pair.down()));
  }

  static float[] finiteValues(Checkpoint checkpoint, StoredTensor tensor) {
    float[] values = tensor.toFloats();
    for (float value : values) {
      if (!Float.isFinite(value)) {
        throw new InputException(
            checkpoint.source(), "its tensor '" + tensor.name() + "' holds " + value);
      }
    }
    return values;
  }

  /** The refusal of a checkpoint. */
  InputException misfit(Checkpoint checkpoint, String cause) {
    return new InputException(
        checkpoint.source(),
        "mvprobe reads '%s' (%d x %d), but %s".formatted(name, rows, columns, cause));
  }

  private void requireSameShape(Checkpoint checkpoint, ProbedLayer found) {
    if (!equals(found)) {
      throw misfit(checkpoint, "here it is %d x %d".formatted(found.rows, found.columns));
    }
  }

  private static boolean isMatrix(StoredTensor tensor) {
    return tensor.kind() == StoredTensor.Kind.FLOAT
        && tensor.shape().length >= 2
        && tensor.size() > 0
        && tensor.size() <= MAX_VALUES;
  }

  private static ProbedLayer of(StoredTensor tensor) {
    long[] shape = tensor.shape();
    long outputs = shape[OUTPUTS_LAST.matcher(tensor.name()).matches() ? shape.length - 1 : 0];
    return new ProbedLayer(tensor.name(), false, (int) outputs, (int) (tensor.size() / outputs));
  }

  private static ProbedLayer of(LoraPair pair) {
    return new ProbedLayer(
        pair.module(),
        true,
        Math.toIntExact(pair.up().shape()[0]),
        Math.toIntExact(pair.down().shape()[1]));
  }

  /** Makes layer 2 sort before layer 10. */
  private static String withPaddedNumbers(String name) {
    return Pattern.compile("\\d{1,9}")
        .matcher(name)
        .replaceAll(n -> "0".repeat(9 - n.group().length()) + n.group());
  }
}
