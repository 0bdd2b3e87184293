package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** An encoder's tensors under their Hugging Face names, in PyTorch's layout. Immutable. */
record Bert(List<ArrayTensor> tensors) {
  private static final Pattern LAYER = Pattern.compile("encoder\\.layer\\.(\\d+)\\.(.*)");

  /** The matrices of a layer, in the order in which they are used. */
  static final List<String> MATRICES =
      List.of(
          "attention.self.query",
          "attention.self.key",
          "attention.self.value",
          "attention.output.dense",
          "intermediate.dense",
          "output.dense");

  static String name(int layer, String rest) {
    return "encoder.layer." + layer + "." + rest;
  }

  /** The tensor's layer, or -1 if it is in none. */
  static int layerOf(ArrayTensor tensor) {
    Matcher name = LAYER.matcher(tensor.name());
    return name.matches() ? Integer.parseInt(name.group(1)) : -1;
  }

  /** The name within its layer. */
  static String roleOf(ArrayTensor tensor) {
    return LAYER.matcher(tensor.name()).replaceFirst("$2");
  }

  static boolean isLayerMatrix(ArrayTensor tensor) {
    return layerOf(tensor) >= 0 && tensor.shape().length == 2;
  }

  static ArrayTensor filled(String name, IntToDoubleFunction value, long... shape) {
    float[] values = new float[(int) Arrays.stream(shape).reduce(1, Math::multiplyExact)];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value.applyAsDouble(i);
    }
    return new ArrayTensor(name, shape, values);
  }

  static ArrayTensor refilled(ArrayTensor tensor, IntToDoubleFunction value) {
    return filled(tensor.name(), value, tensor.shape());
  }

  static ArrayTensor transposed(ArrayTensor matrix) {
    int rows = (int) matrix.shape()[0];
    int columns = (int) matrix.shape()[1];
    return filled(
        matrix.name(), i -> matrix.values()[i % rows * columns + i / rows], columns, rows);
  }

  static double rootMeanSquare(ArrayTensor tensor) {
    return Math.sqrt(Matrices.dot(tensor.values(), tensor.values()) / tensor.values().length);
  }

  int depth() {
    return 1 + tensors.stream().mapToInt(Bert::layerOf).max().orElseThrow();
  }

  int width() {
    return (int) get(0, "attention.self.query.weight").shape()[1];
  }

  ArrayTensor get(String name) {
    return tensors.stream().filter(tensor -> tensor.name().equals(name)).findFirst().orElseThrow();
  }

  ArrayTensor get(int layer, String role) {
    return get(name(layer, role));
  }

  Bert map(UnaryOperator<ArrayTensor> change) {
    return map(any -> true, change);
  }

  Bert map(Predicate<ArrayTensor> which, UnaryOperator<ArrayTensor> change) {
    return new Bert(tensors.stream().map(t -> which.test(t) ? change.apply(t) : t).toList());
  }

  /** A model of these layers, which may repeat, numbered anew. */
  Bert withLayers(int... layers) {
    List<ArrayTensor> kept = new ArrayList<>(tensors.stream().filter(t -> layerOf(t) < 0).toList());
    for (int i = 0; i < layers.length; i++) {
      for (ArrayTensor tensor : tensors) {
        if (layerOf(tensor) == layers[i]) {
          kept.add(new ArrayTensor(name(i, roleOf(tensor)), tensor.shape(), tensor.values()));
        }
      }
    }
    return new Bert(kept);
  }

  /**
   * A narrower model of blocks of this one's tensors. Different blocks share no values.
   *
   * @param block from 0 to the square of the factor by which it is narrower
   */
  Bert cut(int width, int block) {
    int factor = width() / width;
    return map(
        tensor -> {
          long[] shape = tensor.shape();
          float[] values = tensor.values();
          if (shape.length == 1) {
            int shift = block * values.length / (factor * factor);
            return filled(
                tensor.name(), i -> values[(i + shift) % values.length], shape[0] / factor);
          }
          int stride = (int) shape[1];
          int columns = stride / factor;
          int rows = (int) Math.max(1, Math.min(shape[0] / factor, 8L * width));
          int first =
              (int) (block / factor * shape[0] / factor) * stride + block % factor * columns;
          return filled(
              tensor.name(),
              i -> values[first + i / columns * stride + i % columns],
              rows,
              columns);
        });
  }

  /**
   * The cuts that have nothing in common. Training makes the matrix that writes a layer's result
   * resemble the transpose of the one that read its input, so the blocks in mirrored places share
   * an origin that their values show. Only those on and above the diagonal are taken.
   */
  List<Bert> unrelatedCuts(int width) {
    int factor = width() / width;
    return IntStream.range(0, factor * factor)
        .filter(block -> block / factor <= block % factor)
        .mapToObj(block -> cut(width, block))
        .toList();
  }

  /** All the blocks of all the layers, one after another, as one narrow and deep model. */
  Bert deepCut(int width) {
    int blocks = (width() / width) * (width() / width);
    List<ArrayTensor> all = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      for (ArrayTensor tensor : cut(width, block).tensors) {
        int layer = layerOf(tensor);
        if (layer >= 0 || block == 0) {
          String name = layer < 0 ? tensor.name() : name(block * depth() + layer, roleOf(tensor));
          all.add(new ArrayTensor(name, tensor.shape(), tensor.values()));
        }
      }
    }
    return new Bert(all);
  }
}
