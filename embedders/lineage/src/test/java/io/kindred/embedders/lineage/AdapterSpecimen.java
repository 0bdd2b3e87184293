package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.disguise.Neurons;
import io.kindred.embedders.lineage.disguise.Neurons.Axis;
import io.kindred.embedders.lineage.disguise.Neurons.Symmetry;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.List;

/** Updates of rank 6 to two layers whose base weights are zero, so that only the updates count. */
final class AdapterSpecimen extends Specimen {
  static final Specimen INSTANCE = new AdapterSpecimen();

  private static final int RANK = 6;
  private static final int WIDTH = 48;

  @Override
  int inputs() {
    return 40;
  }

  @Override
  Tensor forward(Tape tape, Weights weights, float[] batch) {
    Tensor first = update(weights, "first", tape.constant(batch, BATCH, inputs())).relu();
    return update(weights, "second", first).slice(1, 0, CLASSES);
  }

  private static Tensor update(Weights weights, String module, Tensor input) {
    return input
        .matmulTransposed(weights.matrix(module + ".lora_A.weight", RANK, input.size(1)))
        .matmulTransposed(weights.matrix(module + ".lora_B.weight", WIDTH, RANK));
  }

  @Override
  Network wire(List<ArrayTensor> tensors) {
    return new Network(
        tensors,
        List.of(
            between("first.lora_A", "first.lora_B", RANK, Symmetry.LINEAR),
            between("first.lora_B", "second.lora_A", WIDTH, Symmetry.SCALE),
            between("second.lora_A", "second.lora_B", RANK, Symmetry.LINEAR)));
  }

  private static Neurons between(String writer, String reader, int count, Symmetry symmetry) {
    return Neurons.between(
        List.of(new Axis(writer + ".weight", 0)),
        List.of(new Axis(reader + ".weight", 1)),
        count,
        symmetry);
  }
}
