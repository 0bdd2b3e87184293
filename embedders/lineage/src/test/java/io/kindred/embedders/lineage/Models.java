package io.kindred.embedders.lineage;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.disguise.Neurons;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shorthands and generated weights for the lineage tests. */
final class Models {
  private Models() {}

  static ModelSketch sketch(Network network) {
    return ModelSketch.of(network.checkpoint());
  }

  static ModelSketch sketch(StoredTensor... tensors) {
    return ModelSketch.of(Checkpoint.of("model.bin", List.of(tensors)));
  }

  static Kinship compare(Network query, Network candidate) {
    return Lineage.compare(sketch(query), sketch(candidate));
  }

  static void assertVerdict(Verdict expected, Kinship kinship) {
    assertEquals(expected, kinship.verdict(), kinship::toString);
  }

  static ArrayTensor tensor(String name, IntToDoubleFunction value, long... shape) {
    float[] values = new float[(int) Arrays.stream(shape).reduce(1, Math::multiplyExact)];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value.applyAsDouble(i);
    }
    return new ArrayTensor(name, shape, values);
  }

  static ArrayTensor gaussian(String name, Random random, long... shape) {
    return tensor(name, i -> random.nextGaussian(), shape);
  }

  /** Untrained dense layers without biases. */
  static Network chain(Random random, int... widths) {
    List<ArrayTensor> layers =
        IntStream.range(1, widths.length)
            .mapToObj(i -> gaussian("layer" + i, random, widths[i], widths[i - 1]))
            .toList();
    return Network.chain(layers, Neurons.Symmetry.LINEAR);
  }

  /** Adds noise to weights of variance 1 until their cosine with the old ones is this. */
  static Network drift(Network network, double cosine, Random random) {
    double noise = Math.sqrt(1 - cosine * cosine);
    return network.map(
        t ->
            tensor(
                t.name(), i -> cosine * t.values()[i] + noise * random.nextGaussian(), t.shape()));
  }

  static Network plus(Network network, ArrayTensor... more) {
    return new Network(
        Stream.concat(network.tensors().stream(), Stream.of(more)).toList(), network.neurons());
  }
}
