package io.kindred.embedders.lineage.disguise;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A model's tensors in PyTorch's layout, and the groups of units that they share. Immutable. */
public record Network(List<ArrayTensor> tensors, List<Neurons> neurons) {
  public Network {
    tensors = List.copyOf(tensors);
    neurons = List.copyOf(neurons);
  }

  /**
   * Dense and convolutional layers in a row, each weight followed by its bias if it has one.
   *
   * @param symmetry that of the activation between them
   */
  public static Network chain(List<ArrayTensor> tensors, Neurons.Symmetry symmetry) {
    List<Neurons> neurons = new ArrayList<>();
    List<Neurons.Axis> writers = new ArrayList<>();
    int count = 0;
    for (ArrayTensor tensor : tensors) {
      if (tensor.shape().length > 1) {
        if (count > 0) {
          List<Neurons.Axis> readers = List.of(new Neurons.Axis(tensor.name(), 1));
          neurons.add(Neurons.between(List.copyOf(writers), readers, count, symmetry));
        }
        writers.clear();
        count = Math.toIntExact(tensor.shape()[0]);
      }
      writers.add(new Neurons.Axis(tensor.name(), 0));
    }
    return new Network(tensors, neurons);
  }

  public ArrayTensor tensor(String name) {
    return tensors.stream()
        .filter(tensor -> tensor.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no tensor '" + name + "'"));
  }

  /** This network with another tensor in place of the one of that name. */
  public Network with(ArrayTensor changed) {
    return map(tensor -> tensor.name().equals(changed.name()) ? changed : tensor);
  }

  /** This network with each tensor changed, under its old name. */
  public Network map(UnaryOperator<ArrayTensor> change) {
    return new Network(tensors.stream().map(change).toList(), neurons);
  }

  public Checkpoint checkpoint() {
    return Checkpoint.of("network", tensors);
  }

  /** All values, tensor after tensor. */
  public float[] flattened() {
    FloatBuffer all = FloatBuffer.allocate(tensors.stream().mapToInt(t -> t.values().length).sum());
    tensors.forEach(tensor -> all.put(tensor.values()));
    return all.array();
  }

  /** The cosine of the raw values of two networks of one architecture. */
  public double cosine(Network other) {
    return Matrices.cosine(new float[][] {flattened()}, new float[][] {other.flattened()});
  }
}
