package io.kindred.embedders.fingerprint;

import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanCheckpoints;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SelfAttention;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A network or a KAN as a function of flat vectors.
 *
 * @param batch how many examples to give it at once
 * @param function maps examples to their outputs, both row by row
 * @param assumptions what its file did not say and was guessed
 */
record BlackBox(
    int inputs, int outputs, int batch, UnaryOperator<float[]> function, List<String> assumptions) {
  /** For one example. Beyond it, running a network would take far longer than reading it. */
  private static final long MOST_MULTIPLICATIONS = 20_000_000;

  private static final long MOST_ACTIVATIONS = 1 << 19;

  /** An edge of a KAN costs about as much as this many multiplications in a matrix product. */
  private static final long COST_OF_EDGE = 1000;

  /** Throws a {@link KindredException} with the reason, if the checkpoint cannot be run. */
  static BlackBox of(Checkpoint checkpoint) {
    boolean small =
        checkpoint.tensors().stream().mapToLong(StoredTensor::size).sum() <= Networks.MAX_WEIGHTS;
    return small && KanCheckpoints.recognises(checkpoint)
        ? of(KanCheckpoints.read(checkpoint))
        : of(Networks.recover(checkpoint));
  }

  /** Stops before the last activation, which some files hold and others leave to the loss. */
  private static BlackBox of(NeuralNetwork network) {
    List<Shape> shapes = network.shapes();
    long multiplications = 0;
    for (int i = 0; i < network.layers().size(); i++) {
      if (network.layers().get(i) instanceof WeightedLayer layer) {
        long positions = shapes.get(i + 1).positions();
        long pairs = layer instanceof SelfAttention ? 2 * positions * layer.outputs() : 0;
        multiplications += positions * (layer.weight().size() + pairs);
      }
    }
    long activations = shapes.stream().mapToLong(Shape::size).sum();
    requireAtMost(MOST_MULTIPLICATIONS, multiplications, "multiplications");
    requireAtMost(MOST_ACTIVATIONS, activations, "activations");
    Shape input = network.input();
    return new BlackBox(
        input.size(),
        network.output().size(),
        (int) (MOST_ACTIVATIONS / activations),
        examples -> {
          try (Tape tape = Tape.inference(Device.SIMD)) {
            Tensor batch = tape.constant(examples, input.batched(examples.length / input.size()));
            return TapeForward.run(network, batch)
                .preActivations()
                .get(shapes.size() - 1)
                .toFloats();
          }
        },
        network.assumptions());
  }

  private static BlackBox of(Kan kan) {
    requireAtMost(MOST_MULTIPLICATIONS, COST_OF_EDGE * kan.places().size(), "multiplications");
    return new BlackBox(
        kan.width(0),
        kan.width(kan.depth()),
        1,
        example -> {
          double[] input =
              IntStream.range(0, example.length).mapToDouble(i -> example[i]).toArray();
          double[] output = kan.apply(new double[][] {input})[0];
          return Weights.of(output, output.length).toFloats();
        },
        List.of());
  }

  private static void requireAtMost(long most, long count, String things) {
    if (count > most) {
      throw new KindredException(
          String.format(
              Locale.ROOT,
              "one input takes %,d %s, and outputs are compared only up to %,d",
              count,
              things,
              most));
    }
  }
}
