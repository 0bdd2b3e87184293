package io.kindred.embedders.editing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.monomial.MonomialNfn;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Dense;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nfn.Functionals;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nft.Nft;
import io.kindred.embedders.nft.NftShape;
import io.kindred.embedders.train.Split;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InrEditorTest {
  private static final EditingTask TASK = new EditingTask(ImageEdit.DILATE, 4);
  private static final LinearNfn.Shape NP =
      LinearNfn.Shape.of(Symmetry.NP, List.of(8)).withLift(2, 0.2);
  private static final TrainingSettings SETTINGS =
      TrainingSettings.seeded(1)
          .withBackend("simd")
          .withSteps(80)
          .withOption("rate", 0.02)
          .withOption("batch", 4);

  private final Random random = new Random(1);
  private final List<NeuralNetwork> inrs =
      Stream.generate(() -> NetworkBuilder.mlp(random, Activation.sine(4), 2, 5, 4, 1))
          .limit(24)
          .toList();

  static List<WeightEditor.Factory> editors() {
    NftShape nft = NftShape.of(SETTINGS.withOption("channels", 8).withOption("blocks", 1));
    return List.of(Nft.editor(nft), MonomialNfn.editor(3, NP), LinearNfn.editor(NP));
  }

  @ParameterizedTest
  @MethodSource("editors")
  void anEditorLearnsAndEditsAReorderedInrAlike(WeightEditor.Factory factory) {
    InrEditor editor =
        InrEditor.train(factory, TASK, Split.of(inrs.subList(0, 16), 0.25, 1), SETTINGS);
    List<NeuralNetwork> unseen = inrs.subList(16, 24);
    double left = TASK.error(unseen, editor::edit) / TASK.error(unseen, UnaryOperator.identity());
    assertTrue(left < 0.8, "share of the error left: " + left);

    NeuralNetwork inr = unseen.get(0);
    NeuralNetwork permuted = Symmetries.permute(inr, new Random(2));
    assertEquals(0, SampleNetworks.functionGap(inr, permuted), 1e-9);
    assertArrayEquals(
        Symmetries.permute(editor.edit(inr), new Random(2)).flattened(),
        editor.edit(permuted).flattened(),
        1e-5f);
  }

  @Test
  void editsDoWhatTheirNamesSay() {
    float[] image = {0, 0, 0, 0, 0, 4, 4, 0, 0, 4, 2, 0, 0, 0, 0, 2};
    assertArrayEquals(
        new float[] {4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 2},
        ImageEdit.DILATE.apply(image, 4));
    assertArrayEquals(
        new float[] {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0},
        ImageEdit.ERODE.apply(image, 4));
    assertArrayEquals(
        new float[] {0, 0, 0, 0, 0, 4, 4, 4, 0, 4, 2, 4, 0, 4, 4, 2},
        ImageEdit.GRADIENT.apply(image, 4));
    assertArrayEquals(
        new float[] {0, 0, 0, 0, 0, 4, 4, 0, 0, 4, 3, 0, 0, 0, 0, 3},
        ImageEdit.CONTRAST.apply(image, 4));
  }

  @Test
  void eachChannelIsEditedByItself() {
    Dense ramps =
        new Dense(
            Weights.of(new double[] {1, 0, 0, -1}, 2, 2), Weights.zeros(2), Activation.IDENTITY);
    float[] target =
        new EditingTask(ImageEdit.ERODE, 2).target(NeuralNetwork.of(Shape.of(2), List.of(ramps)));
    assertArrayEquals(new float[] {-1, 1, -1, -1, -1, 1, -1, -1}, target);
  }

  @Test
  void anotherArchitectureIsRefused() {
    InrEditor editor =
        InrEditor.train(LinearNfn.editor(NP), TASK, Split.of(inrs, 0.25, 1), SETTINGS.withSteps(0));
    NeuralNetwork wider = NetworkBuilder.mlp(random, Activation.sine(4), 2, 6, 4, 1);
    assertTrue(
        Functionals.refusal(() -> editor.edit(wider))
            .startsWith("network: it is [2, 6, 4, 1] with [sine(4), sine(4), identity]"));
    assertTrue(
        Functionals.refusal(() -> TASK.target(Functionals.mlp(random, Activation.RELU)))
            .contains("2 coordinates"));
  }
}
