package io.kindred.embedders.inr2array;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nfn.Functionals;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.weightspace.WeightSpaceContractTest;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Inr2ArrayTest extends WeightSpaceContractTest {
  private final TrainingSettings tiny = tiny(TrainingSettings.seeded(1).withBackend("simd"));

  @Override
  protected WeightSpaceEncoderType type() {
    return new Inr2ArrayType();
  }

  @Override
  protected TrainingSettings tiny(TrainingSettings settings) {
    return settings
        .withOption("channels", 8)
        .withOption("blocks", 1)
        .withOption("latent", 4)
        .withOption("decoder", 8)
        .withOption("siren", 4)
        .withOption("side", 4)
        .withOption("head.width", 4)
        .withOption("head.blocks", 1)
        .withOption("head.epochs", 2);
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.sine(3), 9, 6, 5, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "terms, full, true",
    "terms, adjacent, true",
    "terms, global, false",
    "body, nfn, true"
  })
  void onlyTermsBetweenAdjacentLayersSeeTheWiring(String option, String value, boolean sees) {
    Random random = new Random(1);
    WeightSpaceEncoder encoder =
        Functionals.untrained(type(), this::network, tiny.withOption(option, value));
    NeuralNetwork network = network(random);
    NeuralNetwork miswired = Symmetries.miswire(network, 1, random);
    assertTrue(SampleNetworks.functionGap(network, miswired) > 1e-2);
    assertEquals(0, Functionals.shift(encoder, network, Symmetries.permute(network, random)), 2e-6);
    assertEquals(sees, Functionals.shift(encoder, network, miswired) > 1e-5);
  }

  @ParameterizedTest
  @CsvSource({"all, true", "layers, false", "none, false"})
  void onlyTheInputEncodingTellsAnImageFromItsTranspose(String encodings, boolean tells) {
    WeightSpaceEncoder encoder =
        Functionals.untrained(type(), this::network, tiny.withOption("encodings", encodings));
    NeuralNetwork network = network(new Random(1));
    assertEquals(
        tells, Functionals.shift(encoder, network, Functionals.swapInputs(network)) > 1e-5);
  }

  @Test
  void aLatentDrawsOnlyItsOwnPatch() {
    Inr2Array model = Inr2Array.of(trained().file());
    float[] latents = trained().embed(network(new Random(1)));
    float[] before = model.decode(latents);
    latents[9] += 0.01f;
    float[] after = model.decode(latents);
    for (int pixel = 0; pixel < 16; pixel++) {
      assertEquals(pixel / 4 == 2, before[pixel] != after[pixel], "pixel " + pixel);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5})
  void eachPatchIsOneCellOfTheTiling(int coordinates) {
    PatchGrid patches = PatchGrid.of(coordinates, tiny);
    int axes = Math.min(coordinates, 3);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      float[] points = patches.on(tape).toFloats();
      Map<Integer, Integer> patchOfCell = new HashMap<>();
      for (int point = 0; point < points.length / coordinates; point++) {
        int from = point * coordinates;
        int cell =
            IntStream.range(0, axes).map(axis -> points[from + axis] < 0 ? 0 : 1 << axis).sum();
        patchOfCell.putIfAbsent(cell, point / 4);
        assertEquals(point / 4, patchOfCell.get(cell));
      }
      assertEquals(1 << axes, patchOfCell.size());
    }
  }

  @Test
  void labelsTrainTheClassifierAndLeaveTheEncoderBitForBit() {
    List<LabelledNetwork> zoo = Functionals.labelled(this::network, 8);
    List<LabelledNetwork> bare =
        zoo.stream().map(each -> new LabelledNetwork(each.network(), Metadata.EMPTY)).toList();
    WeightSpaceEncoder with = type().trainOn(new Split<>(zoo, zoo), tiny.withSteps(3));
    WeightSpaceEncoder without = type().trainOn(new Split<>(bare, bare), tiny.withSteps(3));
    without
        .file()
        .arrays()
        .forEach(
            (name, array) ->
                assertArrayEquals(array.values(), with.file().array(name).values(), name));
    NeuralNetwork network = network(new Random(1));
    assertEquals(Metadata.EMPTY, without.predict(network));

    WeightSpaceEncoder mixed =
        type().trainOn(new Split<>(zoo, zoo), tiny.withSteps(3).withOption("head.mixup", 10));
    assertArrayEquals(with.embed(network), mixed.embed(network));
    assertNotEquals(with.predict(network), mixed.predict(network));
  }

  @Test
  void whatIsNoInrIsRefusedByName() {
    NeuralNetwork cnn = Functionals.cnn(new Random(1), Activation.RELU);
    assertEquals(
        "network: it has a convolution, but inr2array takes MLPs of coordinates",
        Functionals.refusal(() -> trained().embed(cnn)));
    assertEquals(
        "network: it has 9 input coordinates, and this encoder's limit is 8",
        Functionals.refusal(() -> trained().embed(tooLarge())));
    assertEquals(
        "the option tiles must divide the side of 4 pixels, and 3 does not",
        Functionals.refusal(() -> PatchGrid.of(2, tiny.withOption("tiles", 3))));
  }

  @Test
  void theStoredEncoderStillGivesItsPinnedValues() throws IOException {
    Functionals.assertPinned(
        Functionals.fixture(Inr2ArrayTest.class, "inr2array-1.encoder"),
        network(new Random(5)),
        new float[] {-1.234760f, -0.785022f, -2.246447f},
        -0.10091);
  }
}
