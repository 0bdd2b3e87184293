package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The ways in which frameworks store one transformer's values. */
final class Storages {
  private static final int HEAD = 32;
  private static final Pattern PROJECTION = Pattern.compile(".*self\\.(query|key|value)\\..*");

  private Storages() {}

  /**
   * Joins the query, key and value projections and their biases.
   *
   * @param byHead interleaves their heads, as GPT-NeoX and BLOOM do
   */
  static Bert fuse(Bert model, boolean byHead) {
    List<ArrayTensor> tensors = new ArrayList<>();
    for (ArrayTensor tensor : model.tensors()) {
      if (tensor.name().contains("self.query")) {
        float[][] parts =
            Stream.of("query", "key", "value")
                .map(role -> model.get(tensor.name().replace("query", role)).values())
                .toArray(float[][]::new);
        long[] shape = tensor.shape().clone();
        int run = byHead ? (int) (parts[0].length / shape[0] * HEAD) : parts[0].length;
        shape[0] *= 3;
        tensors.add(
            Bert.filled(
                tensor.name().replace("query", "qkv"),
                i -> parts[i / run % 3][i / run / 3 * run + i % run],
                shape));
      } else if (!isProjection(tensor)) {
        tensors.add(tensor);
      }
    }
    return new Bert(tensors);
  }

  /** Gives each head its own query, key and value tensors. */
  static Bert splitHeads(Bert model) {
    List<ArrayTensor> tensors = new ArrayList<>();
    for (ArrayTensor tensor : model.tensors()) {
      if (isProjection(tensor)) {
        long[] shape = tensor.shape().clone();
        int heads = (int) shape[0] / HEAD;
        int size = tensor.values().length / heads;
        shape[0] = HEAD;
        for (int head = 0; head < heads; head++) {
          float[] values = Arrays.copyOfRange(tensor.values(), head * size, (head + 1) * size);
          tensors.add(
              new ArrayTensor(
                  tensor.name().replace("self.", "heads." + head + "."), shape, values));
        }
      } else {
        tensors.add(tensor);
      }
    }
    return new Bert(tensors);
  }

  /** Flax's and Keras's layout: inputs first, and attention kernels with an axis of heads. */
  static Bert withHeadAxis(Bert model) {
    int width = model.width();
    return model
        .map(Bert::isLayerMatrix, Bert::transposed)
        .map(
            Storages::isProjection,
            t ->
                t.shape().length == 2
                    ? reshaped(t, width, width / HEAD, HEAD)
                    : reshaped(t, width / HEAD, HEAD))
        .map(
            t -> t.name().endsWith("attention.output.dense.weight"),
            t -> reshaped(t, width / HEAD, HEAD, width));
  }

  /** Stacks the layers on a leading axis, as a scan over layers and a mixture of experts do. */
  static Bert stack(Bert model) {
    List<ArrayTensor> tensors = new ArrayList<>();
    int depth = model.depth();
    for (ArrayTensor tensor : model.tensors()) {
      if (Bert.layerOf(tensor) == 0) {
        String role = Bert.roleOf(tensor);
        float[][] layers =
            IntStream.range(0, depth)
                .mapToObj(l -> model.get(l, role).values())
                .toArray(float[][]::new);
        int size = layers[0].length;
        long[] shape =
            LongStream.concat(LongStream.of(depth), Arrays.stream(tensor.shape())).toArray();
        tensors.add(Bert.filled("encoder.layers." + role, i -> layers[i / size][i % size], shape));
      } else if (Bert.layerOf(tensor) < 0) {
        tensors.add(tensor);
      }
    }
    return new Bert(tensors);
  }

  private static boolean isProjection(ArrayTensor tensor) {
    return PROJECTION.matcher(tensor.name()).matches();
  }

  private static ArrayTensor reshaped(ArrayTensor tensor, long... shape) {
    return new ArrayTensor(tensor.name(), shape, tensor.values());
  }
}
