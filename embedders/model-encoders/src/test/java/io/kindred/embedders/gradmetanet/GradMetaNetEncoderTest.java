package io.kindred.embedders.gradmetanet;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.weightspace.WeightSpaceContractTest;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class GradMetaNetEncoderTest extends WeightSpaceContractTest {
  @Override
  protected WeightSpaceEncoderType type() {
    return new GradMetaNetType();
  }

  @Override
  protected TrainingSettings tiny(TrainingSettings settings) {
    return settings.withOption("width", 8).withOption("inputs", 5);
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.RELU, 2, 10_000, 2, 1);
  }

  @Test
  void itStoresTheFisherTrace() {
    NeuralNetwork network = network(new Random(1));
    float[] inputs = Fisher.uniformInputs(network.input(), 5, 1);
    assertEquals(
        new Fisher(network, inputs, Likelihood.GAUSSIAN).trace(),
        trained().predict(network).asMap().get("fisher.trace"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itTakesMixedArchitecturesAndIgnoresTheirOrderOfNeurons(boolean attention) {
    Random random = TestSeed.random();
    List<LabelledNetwork> zoo =
        Stream.of(
                SampleNetworks.cnn(random, Activation.TANH),
                SampleNetworks.residualMlp(random, Activation.TANH),
                SampleNetworks.transformer(random),
                SampleNetworks.projected(random),
                network(random))
            .map(each -> new LabelledNetwork(each, Metadata.of(Map.of("y", random.nextDouble()))))
            .toList();
    TrainingSettings settings = tiny(TrainingSettings.seeded(1)).withOption("attention", attention);
    WeightSpaceEncoder encoder =
        type().trainOn(new Split<>(zoo, zoo), settings.withBackend("simd").withSteps(2));
    for (LabelledNetwork each : zoo) {
      NeuralNetwork permuted = Symmetries.permute(each.network(), random);
      assertEquals(0, SampleNetworks.functionGap(each.network(), permuted), 1e-12);
      assertEquals(
          0, relativeDistance(encoder.embed(each.network()), encoder.embed(permuted)), 1e-5);
    }
  }

  @Test
  void theStoredEncoderStillEmbedsAlike() throws IOException {
    String name = "fixtures/gradmetanet-1.encoder";
    try (InputStream in = requireNonNull(getClass().getResourceAsStream(name))) {
      WeightSpaceEncoder stored = (WeightSpaceEncoder) Encoders.read(in.readAllBytes(), name);
      float[] embedding = stored.embed(network(new Random(1)));
      assertArrayEquals(
          new float[] {-0.7736378f, 0.08778091f, 0.1862138f}, Arrays.copyOf(embedding, 3), 1e-4f);
    }
  }
}
