package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.disguise.ClusterTask;
import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A kind of small model, really trained on a generated task that all its runs share. */
abstract class Specimen {
  static final int BATCH = 16;
  static final int CLASSES = 6;
  private static final int STEPS = 40;

  private final Map<Long, Network> runs = new HashMap<>();

  /** Fetches a weight, declaring it with this shape. */
  interface Weights {
    Tensor get(String name, Initializer initializer, int... shape);

    default Tensor matrix(String name, int... shape) {
      int inputs = Arrays.stream(shape).skip(1).reduce(1, Math::multiplyExact);
      return get(name, Initializer.fanIn(inputs), shape);
    }

    default Tensor dense(String name, Tensor input, int outputs) {
      int inputs = input.size(input.shape().length - 1);
      return input
          .matmulTransposed(matrix(name + ".weight", outputs, inputs))
          .add(get(name + ".bias", Initializer.fanIn(inputs), outputs));
    }
  }

  /** The scores of the classes for a batch of examples with {@link #inputs} values each. */
  abstract Tensor forward(Tape tape, Weights weights, float[] batch);

  abstract int inputs();

  abstract Network wire(List<ArrayTensor> tensors);

  /** The model that training from this seed gives. */
  final Network run(long seed) {
    return runs.computeIfAbsent(
        seed, s -> train(Parameters.seeded(Device.SIMD, s), task(0), STEPS, s));
  }

  final Network fineTune(Network parent, long seed) {
    return train(Parameters.load(Device.SIMD, parent.tensors()), task(seed), STEPS / 4, seed);
  }

  final float[] outputs(Network network) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Weights weights =
          (name, initializer, shape) -> tape.constant(network.tensor(name).values(), shape);
      return forward(tape, weights, task(0).draw(BATCH, new Random(0)).inputs()).toFloats();
    }
  }

  private ClusterTask task(long seed) {
    return new ClusterTask(inputs(), CLASSES, new Random(seed));
  }

  private Network train(Parameters parameters, ClusterTask task, int steps, long seed) {
    Random random = new Random(seed);
    Map<String, Parameter> declared = new HashMap<>();
    Adam adam = null;
    for (int step = 0; step < steps; step++) {
      try (Tape tape = Tape.training(Device.SIMD, random)) {
        Weights weights =
            (name, initializer, shape) ->
                tape.of(
                    declared.computeIfAbsent(name, n -> parameters.declare(n, initializer, shape)));
        ClusterTask.Batch batch = task.draw(BATCH, random);
        Tensor loss = Losses.crossEntropy(forward(tape, weights, batch.inputs()), batch.classes());
        adam = adam == null ? new Adam(parameters, Adam.Settings.of(0.004)) : adam;
        adam.step(loss);
      }
    }
    return wire(parameters.export());
  }
}
