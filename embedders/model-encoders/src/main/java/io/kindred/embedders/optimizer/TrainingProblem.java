package io.kindred.embedders.optimizer;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/** A network to train, and its data. */
@PublicApi(Tier.ADVANCED)
public interface TrainingProblem {
  /**
   * Some examples.
   *
   * @param inputs one after another
   * @param loss maps the network's outputs for them to the mean loss
   */
  record Batch(float[] inputs, UnaryOperator<Tensor> loss) {
    public int size(NeuralNetwork network) {
      return inputs.length / network.input().size();
    }

    public double lossOf(NeuralNetwork network) {
      try (Tape tape = Tape.inference(Device.SIMD)) {
        return loss.apply(TapeForward.run(network, on(tape, network)).output()).item();
      }
    }

    /** The gradient of the loss, in the order of {@link NeuralNetwork#flattened}. */
    public float[] gradient(NeuralNetwork network) {
      FloatBuffer gradient = FloatBuffer.allocate(Math.toIntExact(network.parameterCount()));
      try (Tape tape = Tape.training(Device.SIMD, new Random(0))) {
        List<Tensor> weights = TapeForward.variables(tape, network);
        tape.backward(loss.apply(TapeForward.run(network, weights, on(tape, network)).output()));
        weights.forEach(each -> gradient.put(each.gradient().orElseThrow().toFloats()));
      }
      return gradient.array();
    }

    private Tensor on(Tape tape, NeuralNetwork network) {
      return tape.constant(inputs, network.input().batched(size(network)));
    }
  }

  /** An untrained network; each has the same architecture. */
  NeuralNetwork start(Random random);

  Batch batch(Random random);

  /** The network after a change to each parameter. A problem may hold some of them still. */
  default NeuralNetwork moved(NeuralNetwork network, float[] changes) {
    float[] values = network.flattened();
    for (int i = 0; i < values.length; i++) {
      values[i] += changes[i];
    }
    return network.withFlattened(values);
  }
}
