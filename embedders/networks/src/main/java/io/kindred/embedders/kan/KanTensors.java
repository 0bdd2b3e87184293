package io.kindred.embedders.kan;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Hands out a checkpoint's tensors by name and shape, and knows which were never asked for. */
final class KanTensors {
  private final String source;
  private final String prefix;
  private final Map<String, StoredTensor> unread = new LinkedHashMap<>();

  /** Names are given without the prefix, such as {@code model.}, under which the KAN lies. */
  KanTensors(Checkpoint checkpoint, String prefix) {
    this.source = checkpoint.source();
    this.prefix = prefix;
    checkpoint.tensors().forEach(tensor -> unread.put(tensor.name(), tensor));
  }

  boolean has(String name) {
    return unread.containsKey(prefix + name);
  }

  /** The shape of a tensor that must have this many axes. */
  int[] shape(String name, int rank) {
    long[] shape = find(name).shape();
    if (shape.length != rank) {
      throw fault(name, "has shape " + Arrays.toString(shape) + ", not one of " + rank + " axes");
    }
    return Arrays.stream(shape).mapToInt(Math::toIntExact).toArray();
  }

  double[] take(String name, int... shape) {
    int[] found = shape(name, shape.length);
    if (!Arrays.equals(found, shape)) {
      throw fault(name, "has shape " + Arrays.toString(found) + ", not " + Arrays.toString(shape));
    }
    StoredTensor tensor = find(name);
    double[] values = new double[Math.toIntExact(tensor.size())];
    tensor.read(0, values, 0, values.length);
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw fault(name, "holds NaN or infinite values; the training that wrote it diverged");
    }
    unread.remove(prefix + name);
    return values;
  }

  /** One basis for each input. The degree follows from the numbers of knots and coefficients. */
  List<SplineBasis> takeBases(String name, int inputs, int coefficients) {
    int length = shape(name, 2)[1];
    double[] knots = take(name, inputs, length);
    try {
      return IntStream.range(0, inputs)
          .mapToObj(
              i -> new SplineBasis(NumberTables.row(knots, i, length), length - coefficients - 1))
          .toList();
    } catch (IllegalArgumentException e) {
      throw fault(name, "is no spline grid: " + e.getMessage());
    }
  }

  /** The KAN of these layers, provided that it is all the checkpoint holds. */
  Kan finish(List<KanLayer> layers) {
    if (!unread.isEmpty()) {
      throw refusal(
          "its KAN is only part of a model: tensor '"
              + unread.keySet().iterator().next()
              + "' belongs to no KAN layer; save the KAN alone");
    }
    try {
      return new Kan(layers);
    } catch (IllegalArgumentException e) {
      throw refusal("its layers do not join: " + e.getMessage());
    }
  }

  InputException refusal(String reason) {
    return new InputException(source, reason);
  }

  private InputException fault(String name, String reason) {
    return refusal("tensor '" + prefix + name + "' " + reason);
  }

  private StoredTensor find(String name) {
    StoredTensor tensor = unread.get(prefix + name);
    if (tensor == null) {
      throw fault(name, "is missing");
    }
    return tensor;
  }
}
