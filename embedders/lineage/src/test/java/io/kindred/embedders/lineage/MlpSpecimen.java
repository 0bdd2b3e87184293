package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.disguise.Neurons;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.List;

/** Two hidden layers, one behind ReLU and one behind tanh. */
final class MlpSpecimen extends Specimen {
  static final Specimen INSTANCE = new MlpSpecimen();

  @Override
  int inputs() {
    return 24;
  }

  @Override
  Tensor forward(Tape tape, Weights weights, float[] batch) {
    Tensor first = weights.dense("first", tape.constant(batch, BATCH, inputs()), 48).relu();
    return weights.dense("head", weights.dense("second", first, 40).tanh(), CLASSES);
  }

  @Override
  Network wire(List<ArrayTensor> tensors) {
    Neurons relu = Network.chain(tensors, Neurons.Symmetry.SCALE).neurons().get(0);
    Neurons tanh = Network.chain(tensors, Neurons.Symmetry.SIGN).neurons().get(1);
    return new Network(tensors, List.of(relu, tanh));
  }
}
