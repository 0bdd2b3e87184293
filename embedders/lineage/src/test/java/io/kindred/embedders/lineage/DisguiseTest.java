package io.kindred.embedders.lineage;

import static io.kindred.embedders.lineage.Models.assertVerdict;
import static io.kindred.embedders.lineage.Models.compare;
import static io.kindred.embedders.lineage.Models.sketch;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.Disguises;
import io.kindred.embedders.lineage.disguise.Edits;
import io.kindred.embedders.lineage.disguise.Network;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every disguise on every type of model. */
class DisguiseTest {
  private static final Map<String, Specimen> TYPES =
      new TreeMap<>(
          Map.of(
              "MLP", MlpSpecimen.INSTANCE,
              "CNN", CnnSpecimen.INSTANCE,
              "transformer", TransformerSpecimen.INSTANCE,
              "adapter", AdapterSpecimen.INSTANCE));

  private record Case(String name, Verdict verdict, BiFunction<Network, Random, Network> change) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final List<Case> CASES =
      List.of(
          new Case("renamed and reordered", Verdict.IDENTICAL, Disguises::rename),
          new Case(
              "Keras layout", Verdict.IDENTICAL, (model, random) -> Disguises.toKerasLayout(model)),
          new Case("fp16", Verdict.COPY, (model, random) -> Edits.toFloat16(model)),
          new Case("bf16", Verdict.COPY, (model, random) -> Edits.toBfloat16(model)),
          new Case("int8", Verdict.COPY, (model, random) -> Edits.toInt8(model)),
          new Case("permuted", Verdict.COPY, Disguises::permute),
          new Case("rescaled", Verdict.COPY, Disguises::rescale),
          new Case("signs flipped", Verdict.COPY, Disguises::flipSigns),
          new Case("all of those", Verdict.COPY, DisguiseTest::hide),
          new Case(
              "weights pruned", Verdict.RELATED, (model, random) -> Edits.pruneWeights(model, 0.6)),
          new Case(
              "neurons pruned",
              Verdict.RELATED,
              (model, random) -> Edits.pruneNeurons(model, 0.25, random)),
          new Case(
              "new head", Verdict.RELATED, (model, random) -> Edits.replaceHead(model, 9, random)),
          new Case(
              "edited and hidden",
              Verdict.RELATED,
              (model, random) -> hide(edit(model, random), random)));

  private static boolean isAdapter(Network model) {
    return model.tensors().get(0).name().contains("lora");
  }

  private static Network edit(Network model, Random random) {
    if (isAdapter(model)) {
      // A thin product has too few degrees of freedom to survive all the edits and a permutation.
      return Edits.pruneWeights(model, 0.3);
    }
    return Edits.replaceHead(
        Edits.pruneWeights(Edits.pruneNeurons(model, 0.2, random), 0.3), 30, random);
  }

  private static Network hide(Network model, Random random) {
    Network moved =
        Disguises.flipSigns(Disguises.rescale(Disguises.permute(model, random), random), random);
    Network stored = Edits.toFloat16(Disguises.toKerasLayout(moved));
    // Only names or order tell which factors of an adapter belong together.
    return isAdapter(model) ? stored : Disguises.rename(stored, random);
  }

  static Set<String> types() {
    return TYPES.keySet();
  }

  static Stream<Arguments> cases() {
    return types().stream().flatMap(type -> CASES.stream().map(each -> Arguments.of(type, each)));
  }

  private static Specimen specimen(String type) {
    return requireNonNull(TYPES.get(type));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void findsTheOriginalAndNoStranger(String type, Case disguise) {
    Specimen specimen = specimen(type);
    ModelSketch suspect = sketch(disguise.change().apply(specimen.run(1), new Random(5)));
    ModelSketch original = sketch(specimen.run(1));
    ModelSketch stranger = sketch(specimen.run(2));
    assertVerdict(disguise.verdict(), Lineage.compare(suspect, original));
    assertVerdict(disguise.verdict(), Lineage.compare(original, suspect));
    assertVerdict(Verdict.UNRELATED, Lineage.compare(suspect, stranger));
    LineageCodes codes = LineageCodes.of(suspect);
    assertTrue(
        codes.distanceTo(LineageCodes.of(original)) < codes.distanceTo(LineageCodes.of(stranger)));
  }

  @ParameterizedTest
  @MethodSource("types")
  void disguisesKeepTheFunction(String type) {
    Specimen specimen = specimen(type);
    Network model = specimen.run(1);
    List<BiFunction<Network, Random, Network>> disguises =
        List.of(Disguises::permute, Disguises::rescale, Disguises::flipSigns);
    for (BiFunction<Network, Random, Network> disguise : disguises) {
      Network disguised = disguise.apply(model, new Random(5));
      assertTrue(disguised.cosine(model) < 0.95);
      assertArrayEquals(specimen.outputs(model), specimen.outputs(disguised), 1e-3f);
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void ranksAHiddenFineTunesParentAboveItsGrandparent(String type) {
    Specimen specimen = specimen(type);
    Network parent = specimen.fineTune(specimen.run(1), 3);
    Network child = hide(specimen.fineTune(parent, 4), new Random(5));
    Kinship toParent = compare(child, parent);
    Kinship toGrandparent = compare(child, specimen.run(1));
    assertVerdict(Verdict.RELATED, toParent);
    assertVerdict(Verdict.RELATED, toGrandparent);
    assertTrue(toParent.score() > toGrandparent.score());
    assertTrue(toParent.explanation().contains("same random seed"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"MLP", "CNN", "transformer"})
  void seesThroughAFoldedBatchNorm(String type) {
    Random random = new Random(5);
    Network plain = specimen(type).run(1);
    long units = plain.tensor("first.bias").size();
    Network normed =
        Models.plus(
            plain,
            Models.gaussian("norm.weight", random, units),
            Models.gaussian("norm.bias", random, units),
            Models.gaussian("norm.running_mean", random, units),
            Models.tensor("norm.running_var", i -> 0.1 + random.nextDouble(), units));
    Kinship kinship = compare(Disguises.foldBatchNorm(normed, "first", "norm"), normed);
    assertVerdict(Verdict.COPY, kinship);
    assertEquals(List.of("rescaling", "sign flips"), kinship.layers().get(0).undone());
  }

  @Test
  void comparesAnAdaptersProductWhateverItsFactorsAndNames() {
    Network adapter = AdapterSpecimen.INSTANCE.run(1);
    float[] down = adapter.tensor("first.lora_A.weight").values();
    float[] up = adapter.tensor("first.lora_B.weight").values();
    // Adding the second direction to the first is undone by taking the first from the second.
    ModelSketch refactorised =
        sketch(
            Models.tensor("a", i -> down[i] + (i < 40 ? 3 * down[i + 40] : 0), 6, 40),
            Models.tensor("b", i -> up[i] - (i % 6 == 1 ? 3 * up[i - 1] : 0), 48, 6),
            Models.tensor("c", i -> adapter.tensor("second.lora_B.weight").values()[i], 48, 6),
            Models.tensor("d", i -> adapter.tensor("second.lora_A.weight").values()[i], 6, 48));
    assertVerdict(Verdict.COPY, Lineage.compare(refactorised, sketch(adapter)));
  }
}
