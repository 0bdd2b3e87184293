package io.kindred.embedders.zoo;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Transposes our layers' weights to what PyTorch would have saved. */
public final class TorchLayout {
  private TorchLayout() {}

  /** The parameters, with each matrix as {@code [outputs, inputs]}. */
  public static List<ArrayTensor> export(Parameters parameters) {
    try (Tape tape = Tape.inference(parameters.device())) {
      List<ArrayTensor> tensors = new ArrayList<>();
      for (Parameter parameter : parameters.all()) {
        Tensor ours = tape.of(parameter);
        Tensor saved = parameter.shape().length == 2 ? ours.transpose() : ours;
        long[] shape = Arrays.stream(saved.shape()).asLongStream().toArray();
        tensors.add(new ArrayTensor(parameter.name(), shape, saved.toFloats()));
      }
      return tensors;
    }
  }
}
