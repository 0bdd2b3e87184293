package io.kindred.embedders.lineage;

import static io.kindred.embedders.lineage.Models.assertVerdict;
import static io.kindred.embedders.lineage.Models.compare;
import static io.kindred.embedders.lineage.Models.sketch;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.Disguises;
import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Models of which a sketch keeps only some neurons, or only some layers. */
class LargeModelTest {
  private final Random random = new Random(11);

  private Network hide(Network model) {
    Network moved =
        Disguises.flipSigns(Disguises.rescale(Disguises.permute(model, random), random), random);
    return Disguises.rename(Disguises.toKerasLayout(moved), random);
  }

  @Test
  void alignsSamplesOfWideLayers() {
    Network model = Models.chain(random, 300, 1100, 1000, 10);
    ModelSketch original = sketch(model);
    assertVerdict(Verdict.COPY, Lineage.compare(sketch(hide(model)), original));
    Kinship tuned = Lineage.compare(sketch(hide(Models.drift(model, 0.98, random))), original);
    assertVerdict(Verdict.RELATED, tuned);
    assertTrue(
        tuned.layers().stream().filter(LayerEvidence::matched).count() >= 2, tuned::toString);
    assertVerdict(
        Verdict.RELATED, Lineage.compare(sketch(Models.drift(model, 0.3, random)), original));
    assertVerdict(
        Verdict.UNRELATED, Lineage.compare(sketch(Models.drift(model, 0, random)), original));
  }

  @Test
  void alignsALayerWithNoFixedSide() {
    Network model = Models.chain(random, 4, 600, 500, 4);
    Network tuned =
        Disguises.rescale(Disguises.permute(Models.drift(model, 0.99, random), random), random);
    assertVerdict(
        Verdict.RELATED,
        Lineage.compare(sketch(tuned.tensor("layer2")), sketch(model.tensor("layer2"))));
  }

  @Test
  void keepsSomeOfManyLayersWithinItsBound() {
    int[] widths = new int[70];
    Arrays.fill(widths, 100);
    Network model = Models.chain(random, widths);
    ModelSketch original = sketch(model);
    assertTrue(original.toBytes().length < 500_000);
    assertVerdict(Verdict.COPY, Lineage.compare(sketch(hide(model)), original));
    assertVerdict(
        Verdict.RELATED,
        Lineage.compare(sketch(hide(Models.drift(model, 0.995, random))), original));
  }

  @Test
  void followsAGrownVocabulary() {
    Network model = Models.chain(random, 48, 3000);
    float[] old = model.tensor("layer1").values();
    ArrayTensor grown =
        Models.tensor("layer1", i -> i < old.length ? old[i] : random.nextGaussian(), 3010, 48);
    assertVerdict(Verdict.RELATED, compare(model.with(grown), model));
  }
}
