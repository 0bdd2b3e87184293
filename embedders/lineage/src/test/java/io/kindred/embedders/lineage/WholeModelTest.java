package io.kindred.embedders.lineage;

import static io.kindred.embedders.lineage.Models.assertVerdict;
import static io.kindred.embedders.lineage.Models.compare;
import static io.kindred.embedders.lineage.Models.gaussian;
import static io.kindred.embedders.lineage.Models.plus;
import static io.kindred.embedders.lineage.Models.sketch;
import static io.kindred.embedders.lineage.Models.tensor;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.Disguises;
import io.kindred.embedders.lineage.disguise.Edits;
import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.disguise.Neurons;
import io.kindred.embedders.lineage.ledger.TensorDifference;
import io.kindred.storage.TestSeed;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Verdicts that must account for every tensor, on models too deep for all layers to be sampled. */
@ExtendWith(TestSeed.class)
class WholeModelTest {
  private final Random random = TestSeed.random();

  /** Square layers with biases. */
  private Network deep(int layers, int width) {
    List<ArrayTensor> tensors = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      tensors.add(gaussian("layers." + layer + ".weight", random, width, width));
      tensors.add(gaussian("layers." + layer + ".bias", random, width));
    }
    return Network.chain(tensors, Neurons.Symmetry.LINEAR);
  }

  private static Network first(Network model, int layers) {
    return new Network(model.tensors().subList(0, 2 * layers), List.of());
  }

  private static List<TensorDifference.Kind> kinds(Kinship kinship) {
    return kinship.differences().stream().map(TensorDifference::kind).distinct().toList();
  }

  @Test
  void replacingAnyOneWeightTensorNeverLeavesACopy() {
    Network model = deep(140, 16);
    ModelSketch original = sketch(model);
    List<UnaryOperator<Network>> forms =
        List.of(same -> same, Edits::toFloat16, Edits::toBfloat16, Edits::toInt8);
    for (UnaryOperator<Network> form : forms) {
      assertTrue(Lineage.compare(sketch(form.apply(model)), original).score() >= 0.99);
      for (int trial = 0; trial < 6; trial++) {
        ArrayTensor old = model.tensors().get(random.nextInt(model.tensors().size()));
        ArrayTensor other =
            model.tensors().get((model.tensors().indexOf(old) + 2) % model.tensors().size());
        ArrayTensor replacement =
            switch (trial % 3) {
              case 0 -> gaussian(old.name(), random, old.shape());
              case 1 -> tensor(old.name(), i -> 0, old.shape());
              default -> new ArrayTensor(old.name(), old.shape(), other.values());
            };
        ModelSketch changed = sketch(form.apply(model.with(replacement)));
        assertVerdict(
            Verdict.RELATED,
            trial < 3 ? Lineage.compare(changed, original) : Lineage.compare(original, changed));
      }
    }
  }

  @Test
  void aReplacedLayerShowsThroughAPermutation() {
    Network model = deep(36, 80);
    Network changed =
        model.with(gaussian("layers." + random.nextInt(36) + ".weight", random, 80, 80));
    assertVerdict(Verdict.RELATED, compare(Disguises.permute(changed, random), model));
  }

  @Test
  void oneChangedRowShowsThroughRounding() {
    Network model = Models.chain(random, 400, 1000);
    int row = random.nextInt(1000);
    float[] old = model.tensor("layer1").values();
    Network edited =
        model.with(
            tensor("layer1", i -> i / 400 == row ? random.nextGaussian() : old[i], 1000, 400));
    assertEquals(
        List.of(TensorDifference.Kind.CHANGED), kinds(compare(Edits.toBfloat16(edited), model)));
  }

  @Test
  void aQuantisedFineTuneIsNoCopyOfItsBase() {
    Network base = Models.chain(random, 64, 64, 64, 64);
    Network tuned = Models.drift(base, 0.9998, random);
    assertVerdict(Verdict.COPY, compare(Edits.toInt8(tuned), tuned));
    assertVerdict(Verdict.RELATED, compare(Edits.toInt8(tuned), base));
  }

  @Test
  void listsWhatWasDroppedAddedAndRepeated() {
    Network model = deep(8, 32);
    Kinship shorter = compare(first(model, 6), model);
    assertEquals(List.of(TensorDifference.Kind.DROPPED), kinds(shorter));
    assertEquals(new Kinship.Coverage(1, 0.75), shorter.coverage());
    assertEquals(List.of(TensorDifference.Kind.ADDED), kinds(compare(model, first(model, 6))));
    ArrayTensor layer = model.tensor("layers.3.weight");
    Network repeating =
        plus(model, new ArrayTensor("layers.8.weight", layer.shape(), layer.values()));
    assertEquals(List.of(TensorDifference.Kind.REPEATED), kinds(compare(repeating, model)));
    Network tied = plus(model, new ArrayTensor("head.weight", layer.shape(), layer.values()));
    assertVerdict(Verdict.IDENTICAL, compare(tied, model));
  }

  @Test
  void aDeepParentIsNearerThanASiblingOfTheSameDepth() {
    Network parent = deep(12, 32);
    Network child = first(parent, 2);
    assertTrue(
        compare(child, parent).score()
            > compare(child, Models.drift(child, 0.9995, random)).score() + 0.02);
  }

  @Test
  void wordsOfUnknownPackingEnterTheVerdict() {
    ArrayTensor shared = gaussian("embedding", random, 64, 32);
    ModelSketch one =
        sketch(shared, new Bytes(tensor("packed", i -> random.nextInt(256), 4096, 1)));
    ModelSketch other =
        sketch(shared, new Bytes(tensor("packed", i -> random.nextInt(256), 4096, 1)));
    assertVerdict(Verdict.RELATED, Lineage.compare(one, other));
  }

  @Test
  void everyByteOfWhatIsNotReadEntersTheVerdict(@TempDir Path folder) throws IOException {
    byte[] header =
        """
        {"w": {"dtype": "F16", "shape": [2, 2], "data_offsets": [0, 8]},
         "z": {"dtype": "C64", "shape": [1], "data_offsets": [8, 16]}}"""
            .getBytes(UTF_8);
    byte[] file = new byte[8 + header.length + 16];
    ByteBuffer.wrap(file)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(header.length)
        .put(header)
        .putLong(0x3c01_4002_3803_4404L);
    ModelSketch original = sketchOf(Files.write(folder.resolve("a"), file));
    assertVerdict(
        Verdict.IDENTICAL,
        Lineage.compare(sketchOf(Files.write(folder.resolve("b"), file)), original));
    file[file.length - 1] = 1;
    assertVerdict(
        Verdict.RELATED,
        Lineage.compare(sketchOf(Files.write(folder.resolve("c"), file)), original));
  }

  private static ModelSketch sketchOf(Path file) {
    try (Checkpoint model = CheckpointFiles.open(file)) {
      return ModelSketch.of(model);
    }
  }

  @Test
  void bfloatThatWasCutRatherThanRoundedIsACopy() {
    Network model = deep(3, 128);
    UnaryOperator<Network> cut =
        network ->
            network.map(
                t ->
                    tensor(
                        t.name(),
                        i -> Float.intBitsToFloat(Float.floatToIntBits(t.values()[i]) & ~0xffff),
                        t.shape()));
    assertVerdict(Verdict.COPY, compare(cut.apply(model), model));
    assertVerdict(Verdict.RELATED, compare(cut.apply(Models.drift(model, 0.99999, random)), model));
  }

  @Test
  void aSharedDiagonalIsNoEvidence() {
    Supplier<ModelSketch> model =
        () -> sketch(tensor("w", i -> random.nextGaussian() + (i % 1025 == 0 ? 5 : 0), 1024, 1024));
    ModelSketch one = model.get();
    ModelSketch other = model.get();
    assertEquals(Verdict.UNRELATED, Lineage.compare(one, other).verdict());
  }

  @Test
  void saysWhyTwoModelsCannotBeCompared() {
    Network adapter =
        new Network(
            List.of(
                gaussian("layers.0.lora_A.weight", random, 4, 32),
                gaussian("layers.0.lora_B.weight", random, 32, 4)),
            List.of());
    Kinship kinship = compare(adapter, deep(2, 32));
    assertVerdict(Verdict.UNRELATED, kinship);
    assertTrue(kinship.obstacle().orElseThrow().contains("All 1 updates fit"), kinship::toString);
    assertEquals(Optional.of(Explanations.NO_LAYERS), compare(deep(1, 8), deep(1, 64)).obstacle());
    assertEquals(Optional.empty(), compare(deep(1, 32), deep(1, 32)).obstacle());
  }

  @Test
  void samplesAloneNeverClaimTheLayersThatTheyLack() {
    Network model = deep(140, 16);
    Kinship kinship =
        Lineage.compare(sketch(Edits.toBfloat16(first(model, 135))), sketch(model).samplesOnly());
    assertVerdict(Verdict.RELATED, kinship);
    assertTrue(kinship.coverage().candidate() < 0.9, kinship::toString);
  }

  /** Unsigned bytes. */
  private record Bytes(ArrayTensor levels) implements StoredTensor {
    @Override
    public String name() {
      return levels.name();
    }

    @Override
    public long[] shape() {
      return levels.shape();
    }

    @Override
    public Kind kind() {
      return Kind.INTEGER;
    }

    @Override
    public String dtype() {
      return "u8";
    }

    @Override
    public void read(long from, float[] into, int offset, int length) {
      levels.read(from, into, offset, length);
    }

    @Override
    public void read(long from, double[] into, int offset, int length) {
      levels.read(from, into, offset, length);
    }
  }
}
