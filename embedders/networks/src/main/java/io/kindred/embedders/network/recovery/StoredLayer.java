package io.kindred.embedders.network.recovery;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Convolution;
import io.kindred.embedders.network.Dense;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.SelfAttention;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The tensors of one layer, by role.
 *
 * @param inputsFirst whether its weight is laid out as Keras does, and not as PyTorch does
 */
record StoredLayer(String name, Map<Role, StoredTensor> tensors, boolean inputsFirst) {
  /** What a tensor is to its layer. */
  enum Role {
    WEIGHT,
    BIAS,
    MEAN,
    VARIANCE
  }

  /** PyTorch's default for both kinds of normalisation. */
  static final double EPSILON = 1e-5;

  /** Keras's. */
  static final double KERAS_EPSILON = 1e-3;

  static Weights read(StoredTensor tensor) {
    if (tensor.kind() != StoredTensor.Kind.FLOAT) {
      throw new IllegalArgumentException("the tensor '" + tensor.name() + "' is quantised");
    }
    double[] values = new double[Math.toIntExact(tensor.size())];
    tensor.read(0, values, 0, values.length);
    return Weights.of(values, Arrays.stream(tensor.shape()).mapToInt(Math::toIntExact).toArray());
  }

  boolean has(Role role) {
    return tensors.containsKey(role);
  }

  /** The axes of its weight; a normalisation without gains counts as having one. */
  int rank() {
    StoredTensor weight = tensors.get(Role.WEIGHT);
    return weight == null ? 1 : weight.shape().length;
  }

  Dense dense() {
    Weights stored = weight(2);
    Weights weight = inputsFirst ? stored.permute(1, 0) : stored;
    return new Dense(weight, vector(Role.BIAS, weight.size(0), 0), Activation.IDENTITY);
  }

  /** A convolution, whose window follows from one of the kernel's size; in 1-d, of one row. */
  Convolution convolution(UnaryOperator<Window> window) {
    Weights stored = rank() == 3 ? inOneRow(weight(3)) : weight(4);
    Weights kernel = inputsFirst ? stored.permute(3, 2, 0, 1) : stored;
    return new Convolution(
        kernel,
        vector(Role.BIAS, kernel.size(0), 0),
        window.apply(Window.of(kernel.size(2), kernel.size(3))),
        Activation.IDENTITY);
  }

  /** Keras's depthwise convolution, whose kernel is {@code [height, width, channels, copies]}. */
  Convolution depthwise(UnaryOperator<Window> window) {
    Weights stored = weight(4);
    Weights kernel = stored.permute(2, 3, 0, 1);
    int outputs = kernel.size(0) * kernel.size(1);
    return new Convolution(
        kernel.reshape(outputs, 1, stored.size(0), stored.size(1)),
        vector(Role.BIAS, outputs, 0),
        window.apply(Window.of(stored.size(0), stored.size(1))),
        Activation.IDENTITY);
  }

  private Weights inOneRow(Weights kernel) {
    return inputsFirst
        ? kernel.reshape(1, kernel.size(0), kernel.size(1), kernel.size(2))
        : kernel.reshape(kernel.size(0), kernel.size(1), 1, kernel.size(2));
  }

  /** Gains and shifts as they are stored. */
  Normalisation affine(int units) {
    return Normalisation.affine(vector(Role.WEIGHT, units, 1), vector(Role.BIAS, units, 0));
  }

  Normalisation layerNorm(int units, double epsilon) {
    return Normalisation.layer(vector(Role.WEIGHT, units, 1), vector(Role.BIAS, units, 0), epsilon);
  }

  /** Batch normalisation at inference. */
  Normalisation batchNorm(int units, double epsilon) {
    if (!has(Role.MEAN) || !has(Role.VARIANCE)) {
      throw new IllegalArgumentException("'" + name + "' has no running mean and variance");
    }
    Normalisation stored = affine(units);
    Weights mean = vector(Role.MEAN, units, 0);
    Weights variance = vector(Role.VARIANCE, units, 1);
    Weights gain =
        Weights.generate(i -> stored.weight().get(i) / Math.sqrt(variance.get(i) + epsilon), units);
    return Normalisation.affine(
        gain, Weights.generate(i -> stored.bias().get(i) - gain.get(i) * mean.get(i), units));
  }

  /** From the query, key and value maps, one above the other. */
  SelfAttention attention(int inputs, int heads) {
    Weights stored = weight(rank() == 3 ? 3 : 2);
    int outputs = stored.size() / inputs / 3;
    return new SelfAttention(
        stored.reshape(3, outputs, inputs),
        vector(Role.BIAS, 3 * outputs, 0).reshape(3, outputs),
        heads,
        Activation.IDENTITY);
  }

  private Weights weight(int rank) {
    if (rank() != rank) {
      throw new IllegalArgumentException("'" + name + "' has no weight of " + rank + " axes");
    }
    return read(requireNonNull(tensors.get(Role.WEIGHT)));
  }

  private Weights vector(Role role, int size, double absent) {
    StoredTensor tensor = tensors.get(role);
    if (tensor != null && tensor.size() != size) {
      throw new IllegalArgumentException(
          "'%s' has %d values where %d are needed".formatted(tensor.name(), tensor.size(), size));
    }
    return tensor == null ? Weights.generate(i -> absent, size) : read(tensor).reshape(size);
  }
}
