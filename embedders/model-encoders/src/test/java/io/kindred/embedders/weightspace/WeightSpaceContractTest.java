package io.kindred.embedders.weightspace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.FiniteDifferences;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.tensor.nd4j.Nd4jBackend;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What holds for every weight-space encoder. Each has a test that extends this one. */
@ExtendWith(TestSeed.class)
public abstract class WeightSpaceContractTest extends ModelEncoderContract<WeightSpaceEncoder> {
  private static final int MODELS = 12;
  private static final double SAME = 1e-4;

  @Override
  protected abstract WeightSpaceEncoderType type();

  /** Adds the options that make the encoder tiny. */
  protected abstract TrainingSettings tiny(TrainingSettings settings);

  /** A network past the encoder's size limit. */
  protected abstract NeuralNetwork tooLarge();

  /**
   * A network that it takes. Layer 0 must have weights, and two hidden layers must follow the
   * input.
   */
  protected NeuralNetwork network(Random random) {
    return NetworkBuilder.mlp(random, Activation.sine(3), 2, 6, 5, 1);
  }

  /** The transforms that must not move an embedding, by name. */
  protected Map<String, BiFunction<NeuralNetwork, Random, NeuralNetwork>> symmetries() {
    return Map.of("permutation", Symmetries::permute);
  }

  @Override
  protected final WeightSpaceEncoder train(TrainingSettings settings) {
    // A run of no steps only shows its back end, and ND4J is slow to embed a whole zoo.
    List<LabelledNetwork> zoo = settings.steps().orElse(1) == 0 ? zoo().subList(0, 3) : zoo();
    return type().trainOn(zoo, tiny(settings));
  }

  @Override
  protected final float[] outputs(Encoder<?> encoder) {
    return ((WeightSpaceEncoder) encoder).embed(network(new Random(3)));
  }

  private List<LabelledNetwork> zoo() {
    Random random = new Random(2);
    List<LabelledNetwork> zoo = new ArrayList<>();
    for (int i = 0; i < MODELS; i++) {
      NeuralNetwork network = network(random);
      double output = network.apply(new double[network.input().size()])[0];
      zoo.add(new LabelledNetwork(network, Metadata.of(Map.of("output", output))));
    }
    return zoo;
  }

  /** The training loss on the whole zoo. */
  private <P> Function<Tape, Tensor> loss(Learner<P> learner) {
    List<Learner.Example<P>> examples = examples(learner);
    return tape -> learner.loss(tape, examples);
  }

  private <P> List<Learner.Example<P>> examples(Learner<P> learner) {
    return zoo().stream()
        .map(each -> new Learner.Example<>(learner.model().prepare(each.network()), each.targets()))
        .toList();
  }

  private <P> void calibrate(Learner<P> learner) {
    learner.calibrate(examples(learner), MODELS);
  }

  @Test
  void gradientsMatchFiniteDifferences() {
    Learner<?> learner = type().read(trained().file()).learner();
    FiniteDifferences.check(learner.parameters(), loss(learner));
  }

  @Test
  void aStepOnNd4jCopiesNothingToTheHost() {
    Learner<?> learner = type().read(trained().file(), Device.ND4J).learner();
    Function<Tape, Tensor> loss = loss(learner);
    Adam adam = new Adam(learner.parameters(), Adam.Settings.of(1e-3).withClipNorm(1));
    long before = Nd4jBackend.downloads();
    try (Tape tape = Tape.training(Device.ND4J, new Random(1))) {
      Tensor value = loss.apply(tape);
      adam.step(value);
      assertEquals(before, Nd4jBackend.downloads());
      value.item();
      assertTrue(Nd4jBackend.downloads() > before, "reading the loss is counted as a copy");
    }
  }

  @Test
  void aNetworkEmbedsTheSameAloneAndInABatch() {
    List<NeuralNetwork> networks = zoo().stream().limit(4).map(LabelledNetwork::network).toList();
    List<float[]> together = embedTogether(trained().learner().model(), networks);
    for (int i = 0; i < networks.size(); i++) {
      assertEquals(0, relativeDistance(trained().embed(networks.get(i)), together.get(i)), SAME);
    }
  }

  private static <P> List<float[]> embedTogether(
      WeightSpaceModel<P> model, List<NeuralNetwork> networks) {
    return SupervisedLoop.outputs(
        Device.SIMD, networks.stream().map(model::prepare).toList(), networks.size(), model::embed);
  }

  @Test
  void itPredictsTheSameAfterSavingAndLoading() {
    NeuralNetwork network = network(TestSeed.random());
    WeightSpaceEncoder loaded = type().read(EncoderFile.read(trained().toBytes(), "saved"));

    assertEquals(trained().predict(network), loaded.predict(network));
    assertTrue(loaded.predict(network).asMap().containsKey("predicted.output"));
  }

  @Test
  void aTransformThatKeepsTheFunctionKeepsTheEmbedding() {
    Random random = TestSeed.random();
    NeuralNetwork network = network(random);
    symmetries()
        .forEach(
            (name, transform) -> {
              NeuralNetwork moved = transform.apply(network, random);
              assertNotEquals(network.weights(), moved.weights(), name);
              assertEquals(0, SampleNetworks.functionGap(network, moved), 1e-9, name);
              assertEquals(
                  0,
                  relativeDistance(trained().embed(network), trained().embed(moved)),
                  SAME,
                  name);
            });
  }

  /** A change that alters the function and must move the embedding. */
  protected NeuralNetwork altered(NeuralNetwork network, Random random) {
    return Symmetries.miswire(network, 0, random);
  }

  @Test
  void aChangeThatAltersTheFunctionMovesTheEmbedding() {
    Random random = new Random(4);
    NeuralNetwork network = network(random);
    NeuralNetwork altered = altered(network, random);
    assertTrue(SampleNetworks.functionGap(network, altered) > 1e-3);
    float[] embedding = trained().embed(network);
    double rounding =
        relativeDistance(embedding, trained().embed(Symmetries.permute(network, random)));
    double moved = relativeDistance(embedding, trained().embed(altered));
    assertTrue(
        moved > Math.max(1e-5, 20 * rounding), "moved by " + moved + ", rounding " + rounding);
  }

  @Test
  void aNetworkPastTheLimitIsRefusedByName() {
    NeuralNetwork large = tooLarge().withSource("large.onnx");
    String message = assertThrows(InputException.class, () -> trained().embed(large)).getMessage();
    assertTrue(String.valueOf(message).contains("large.onnx"), message);
    assertThrows(InputException.class, () -> type().requireSupported(large));
  }

  @Test
  void theLossFalls() {
    Learner<?> learner = type().read(trained().file()).learner();
    Function<Tape, Tensor> loss = loss(learner);
    double before = valueOf(loss);
    Adam adam = new Adam(learner.parameters(), Adam.Settings.of(3e-3));
    Random random = new Random(5);
    for (int step = 0; step < 40; step++) {
      try (Tape tape = Tape.training(Device.SIMD, random)) {
        adam.step(loss.apply(tape));
      }
    }
    calibrate(learner);
    double after = valueOf(loss);
    assertTrue(after < 0.9 * before, "from " + before + " to " + after);
  }

  private static double valueOf(Function<Tape, Tensor> loss) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return loss.apply(tape).item();
    }
  }
}
