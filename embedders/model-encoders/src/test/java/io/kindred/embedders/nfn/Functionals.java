package io.kindred.embedders.nfn;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/** What the tests of the neural functionals share. */
public final class Functionals {
  private Functionals() {}

  /** Two convolutions of unequal kernels, a pooling, and a dense layer on flattened channels. */
  public static NeuralNetwork cnn(Random random, Activation activation) {
    return new NetworkBuilder(Shape.of(2, 6, 6), random)
        .gain(2)
        .convolution(3, Window.of(3, 2), activation)
        .convolution(4, Window.square(1), activation)
        .add(Pooling.tiled(Pooling.Kind.AVERAGE, 2))
        .add(new Flatten())
        .dense(2, Activation.IDENTITY)
        .build();
  }

  /** An MLP of four layers, all of unequal widths. */
  public static NeuralNetwork mlp(Random random, Activation activation) {
    return NetworkBuilder.mlp(random, activation, 3, 5, 4, 6, 2);
  }

  /** For each of a functional's channels, the network that has those values as its weights. */
  public static List<NeuralNetwork> apply(
      UnaryOperator<WeightFeatures> functional, NeuralNetwork network) {
    Chain chain = ChainReader.fit(List.of(network), ChainReader.Scaling.NONE).prepare(network);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      WeightFeatures result = functional.apply(Chain.stack(tape, List.of(chain)));
      List<NeuralNetwork> channels = new ArrayList<>();
      for (int i = 0; i < result.channels(); i++) {
        int channel = i;
        List<Weights> weights = new ArrayList<>();
        for (Tensor tensor : result.mapChannels(x -> x.slice(1, channel, channel + 1)).tensors()) {
          weights.add(Weights.of(tensor.toFloats(), network.weights().get(weights.size()).shape()));
        }
        channels.add(network.withWeights(weights));
      }
      return channels;
    }
  }

  /**
   * How far {@code f(g U)} is from {@code g f(U)}, in the tensor where it is farthest.
   *
   * @param transform gives the same g for each network of one architecture
   */
  public static double commutationGap(
      UnaryOperator<WeightFeatures> functional,
      NeuralNetwork network,
      UnaryOperator<NeuralNetwork> transform) {
    List<NeuralNetwork> after = apply(functional, transform.apply(network));
    List<NeuralNetwork> before = apply(functional, network).stream().map(transform).toList();
    return IntStream.range(0, network.weights().size())
        .mapToDouble(tensor -> distance(values(before, tensor), values(after, tensor)))
        .max()
        .orElseThrow();
  }

  /** The same as {@link #commutationGap} for a permutation, once it has kept the function. */
  public static double permutationGap(
      UnaryOperator<WeightFeatures> functional, NeuralNetwork network) {
    UnaryOperator<NeuralNetwork> permute = each -> Symmetries.permute(each, new Random(9));
    assertEquals(0, SampleNetworks.functionGap(network, permute.apply(network)), 1e-9);
    return commutationGap(functional, network, permute);
  }

  /** How far apart two networks' embeddings are, relative to the first. */
  public static double shift(
      WeightSpaceEncoder encoder, NeuralNetwork network, NeuralNetwork other) {
    return distance(widen(encoder.embed(network)), widen(encoder.embed(other)));
  }

  /** An encoder with its first weights, laid out and scaled for networks like these. */
  public static WeightSpaceEncoder untrained(
      WeightSpaceEncoderType type,
      Function<Random, NeuralNetwork> networks,
      TrainingSettings settings) {
    return type.trainOn(labelled(networks, 4), settings.withBackend("simd").withSteps(0));
  }

  /** Seeded networks, labelled with their first output at the origin. */
  public static List<LabelledNetwork> labelled(
      Function<Random, NeuralNetwork> networks, int count) {
    Random random = new Random(11);
    return Stream.generate(() -> networks.apply(random))
        .limit(count)
        .map(
            each ->
                new LabelledNetwork(
                    each,
                    Metadata.of(Map.of("output", each.apply(new double[each.input().size()])[0]))))
        .toList();
  }

  /** The network that reads its first two inputs in each other's place. */
  public static NeuralNetwork swapInputs(NeuralNetwork mlp) {
    int inputs = mlp.input().size();
    Weights first = mlp.weights().get(0);
    return withTensor(
        mlp,
        0,
        Weights.generate(
            i -> first.get(i % inputs < 2 ? i + 1 - 2 * (i % inputs) : i), first.shape()));
  }

  public static NeuralNetwork withTensor(NeuralNetwork network, int index, Weights tensor) {
    List<Weights> weights = new ArrayList<>(network.weights());
    weights.set(index, tensor);
    return network.withWeights(weights);
  }

  /** The encoder in {@code fixtures/} beside a test. */
  public static WeightSpaceEncoder fixture(Class<?> test, String name) throws IOException {
    try (InputStream in = requireNonNull(test.getResourceAsStream("fixtures/" + name))) {
      return (WeightSpaceEncoder) Encoders.read(in.readAllBytes(), name);
    }
  }

  /** Holds the start of a network's embedding, and the prediction, to known values. */
  public static void assertPinned(
      WeightSpaceEncoder encoder, NeuralNetwork network, float[] start, double output) {
    assertArrayEquals(start, Arrays.copyOf(encoder.embed(network), start.length), 1e-5f);
    Object predicted = requireNonNull(encoder.predict(network).asMap().get("predicted.output"));
    assertEquals(output, ((Number) predicted).doubleValue(), 1e-4);
  }

  /** The sentence with which an action is refused. */
  public static String refusal(Runnable action) {
    return String.valueOf(assertThrows(KindredException.class, action::run).getMessage());
  }

  private static double[] values(List<NeuralNetwork> channels, int tensor) {
    return channels.stream()
        .flatMapToDouble(each -> Arrays.stream(each.weights().get(tensor).toDoubles()))
        .toArray();
  }

  private static double[] widen(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  private static double distance(double[] first, double[] second) {
    double apart = MathArrays.distance(first, second);
    return apart == 0 ? 0 : apart / MathArrays.safeNorm(first);
  }
}
