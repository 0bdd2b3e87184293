package io.kindred.embedders.lineage;

import static io.kindred.embedders.lineage.Models.assertVerdict;
import static io.kindred.embedders.lineage.Models.compare;
import static io.kindred.embedders.lineage.Models.gaussian;
import static io.kindred.embedders.lineage.Models.plus;
import static io.kindred.embedders.lineage.Models.sketch;
import static io.kindred.embedders.lineage.Models.tensor;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.Disguises;
import io.kindred.embedders.lineage.disguise.Edits;
import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestData;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.packed.UnpackedTensor;
import io.kindred.storage.checkpoint.quantise.PackedLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LineageTest {
  private final Random random = new Random(7);

  static Stream<ArrayTensor> buffers() {
    return Stream.of(
        tensor("constant", i -> 0.5, 64, 64),
        tensor("identity", i -> i / 64 == i % 64 ? 1 : 0, 64, 64),
        tensor("causal", i -> i / 64 >= i % 64 ? 1 : 0, 1, 1, 64, 64),
        tensor("additive", i -> i / 64 >= i % 64 ? 0 : Double.NEGATIVE_INFINITY, 64, 64),
        tensor("distances", i -> -Math.abs((i >> 6) - i % 64), 64, 64),
        tensor("grid", i -> i % 12 * 0.4 - 2.2, 400, 12),
        tensor(
            "positions",
            i -> Math.sin((i >> 6) * Math.pow(1e-4, (i % 64 >> 1) / 32.0) + i % 2 * Math.PI / 2),
            1,
            100,
            64),
        tensor("fourier", i -> Math.cos(2 * Math.PI * (i >> 7) * (i % 128) / 128), 65, 1, 128),
        tensor("filters", i -> Math.max(0, 1 - Math.abs(i % 128 - 2.7 * (i >> 7)) / 2), 40, 128));
  }

  @ParameterizedTest
  @MethodSource("buffers")
  void aSharedBufferIsNoEvidence(ArrayTensor buffer) {
    Network one = plus(Models.chain(random, 16, 32, 8), buffer);
    assertVerdict(Verdict.UNRELATED, compare(one, plus(Models.chain(random, 16, 32, 8), buffer)));
  }

  @Test
  void aSharedTinyTensorIsTooLittle() {
    Network one = Models.chain(random, 32, 64, 64, 10);
    Kinship kinship = compare(one, Models.chain(random, 32, 64, 64, 10).with(one.tensor("layer3")));
    assertVerdict(Verdict.UNRELATED, kinship);
    assertTrue(kinship.explanation().contains("too little"), kinship::explanation);
  }

  @Test
  void aSharedBackboneIsEnough() {
    Network one = Models.chain(random, 48, 64, 150, 10);
    assertVerdict(
        Verdict.RELATED,
        compare(one, Models.chain(random, 48, 64, 180, 4).with(one.tensor("layer1"))));
  }

  @ParameterizedTest
  @CsvSource({"1,64,2", "2,64,64,2", "4,128,4", "3,8,8,3", "64,2,64", "2,1000", "300,3,300"})
  void strangersWithNarrowLayersStayUnrelated(ArgumentsAccessor row) {
    int[] widths = IntStream.range(0, row.size()).map(row::getInteger).toArray();
    for (int pair = 0; pair < 8; pair++) {
      assertVerdict(
          Verdict.UNRELATED, compare(Models.chain(random, widths), Models.chain(random, widths)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void strangersOfLowRankStayUnrelated(int rank) {
    Supplier<ModelSketch> adapter =
        () ->
            sketch(
                gaussian("q.lora_A.weight", random, rank, 96),
                gaussian("q.lora_B.weight", random, 96, rank));
    for (int pair = 0; pair < 5; pair++) {
      assertVerdict(Verdict.UNRELATED, Lineage.compare(adapter.get(), adapter.get()));
    }
  }

  @Test
  void theSlightestFineTuneIsNoCopy() {
    Network model = Models.chain(random, 32, 64, 10);
    assertVerdict(Verdict.RELATED, compare(Models.drift(model, 0.9999999, random), model));
    assertVerdict(
        Verdict.RELATED,
        compare(Disguises.permute(Models.drift(model, 0.9995, random), random), model));
  }

  @Test
  void changedBiasesAloneAreNoCopy() {
    Network model = Models.chain(random, 32, 64, 10);
    Network tuned = plus(model, tensor("bias", i -> i * 0.02, 64));
    Network original = plus(model, tensor("bias", i -> i * 0.01, 64));
    assertVerdict(Verdict.RELATED, compare(tuned, original));
    assertVerdict(Verdict.RELATED, compare(Edits.toFloat16(tuned), original));
  }

  @Test
  void aModelOfVectorsAloneStillHasALineage() {
    Network flat = new Network(List.of(gaussian("all", random, 5000)), List.of());
    assertVerdict(Verdict.RELATED, compare(Models.drift(flat, 0.8, random), flat));
    assertVerdict(Verdict.UNRELATED, compare(Models.drift(flat, 0, random), flat));
  }

  @Test
  void givesTheEvidenceOfEachLayer() {
    Network model = Models.chain(random, 32, 64, 48);
    Network suspect =
        Disguises.toKerasLayout(Disguises.permute(Models.drift(model, 0.9, random), random));
    LayerEvidence first = compare(suspect, model).layers().get(0);
    assertEquals(
        List.of("layer1", "layer1", "32x64"),
        List.of(first.query(), first.candidate(), first.shape()));
    assertEquals(List.of("transpose", "permutation"), first.undone());
    assertEquals(0.87, first.similarity(), 0.04);
    double reached = compare(Models.chain(random, 32, 64, 48), model).layers().get(0).similarity();
    assertTrue(first.strangers() < 0.6 && reached < 0.65, first + " and " + reached);
  }

  @Test
  void theDemosSuspectHasOneParent(@TempDir Path folder) throws IOException {
    ModelSketch suspect = sketchOf(LineageDemo.write(folder));
    try (Stream<Path> files = Files.list(folder.resolve("models"))) {
      List<Path> kin =
          files.filter(file -> Lineage.compare(suspect, sketchOf(file)).verdict().isKin()).toList();
      assertEquals(List.of(folder.resolve("models").resolve(LineageDemo.PARENT)), kin);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mtcnn-pnet/pnet.npy, mtcnn-pnet/pnet.pt, IDENTICAL",
    "iris-keras/iris.keras, iris-keras/iris.h5, IDENTICAL",
    "lenet-enzoait/model.onnx, lenet-enzoait/cifar_net.pth, IDENTICAL",
    "mtcnn-rnet/rnet.npy, mtcnn-rnet/rnet.pt, COPY",
    "control-75/int8.onnx, control-75/fp32.onnx, COPY",
    "model2vec/int8.safetensors, model2vec/float32.safetensors, COPY",
    "yunet-s/yunet_s_dynamic.onnx, yunet-s/yunet_s.pth, COPY",
    "ultraface-rfb320/rfb-320.onnx, ultraface-rfb320/rfb-320.pth, IDENTICAL",
    "mnist-vadivel/greek.pth, mnist-vadivel/mnist.pth, RELATED",
    "lenet5-damnt055/epoch_9.pth, lenet5-damnt055/epoch_0.pth, RELATED",
    "mnist-vadivel/mnist.pth, mnist-sriram/model.pth, UNRELATED",
    "resnet20-huang-a/checkpoint.th, resnet20-huang-b/model.th, UNRELATED"
  })
  void judgesRealCheckpoints(String query, String candidate, Verdict expected) {
    Path families = TestData.path("checkpoints/families");
    assertVerdict(
        expected,
        Lineage.compare(sketchOf(families.resolve(query)), sketchOf(families.resolve(candidate))));
  }

  @ParameterizedTest
  @CsvSource({
    "minilm-attn0-nf4-random-codes, minilm-attn0-nf4, RELATED",
    "deep24-first6-upscaled-to-10, deep24-first6, RELATED",
    "deep24-last6-dropped, deep24-f16, RELATED",
    "deep24-last4-fresh-bf16, deep24-f16, RELATED",
    "minilm-attn0-gptq, minilm-attn0-f16, COPY",
    "minilm-attn0-mlx, minilm-attn0-f16, COPY",
    "minilm-attn0-heads-axis, minilm-attn0-f16, IDENTICAL",
    "minilm-attn0-stacked, minilm-attn0-f16, IDENTICAL",
    "minilm-attn0-fused, minilm-attn0-f16, COPY",
    "minilm-attn0-rotated, minilm-attn0-f16, RELATED"
  })
  void judgesCutsOfARealTransformer(String query, String candidate, Verdict expected) {
    Path cuts = TestData.path("../cases/checkpoints");
    assertVerdict(
        expected,
        Lineage.compare(
            sketchOf(cuts.resolve(query + ".safetensors")),
            sketchOf(cuts.resolve(candidate + ".safetensors"))));
  }

  @ParameterizedTest
  @CsvSource({"GPTQ, IDENTICAL", "MLX, IDENTICAL", "NF4, RELATED"})
  void aPackedFileFindsWhatFormatOneKeptOfIt(
      PackedLayout layout, Verdict expected, @TempDir Path folder) {
    Path file = layout.write(folder, List.of(gaussian("dense.weight", random, 64, 64)));
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      ModelSketch stored =
          ModelSketch.of(Checkpoint.of("packed", UnpackedTensor.asStored(checkpoint.tensors())))
              .samplesOnly();
      assertVerdict(expected, Lineage.compare(ModelSketch.of(checkpoint), stored));
    }
  }

  @Test
  void whatWasNotReadRulesOutACopyAndLowersTheCoverage() {
    Network model = Models.chain(random, 32, 32, 32);
    List<Checkpoint.Unread> unread =
        List.of(new Checkpoint.Unread("experts", "of an unknown type", 2048));
    ModelSketch partial =
        ModelSketch.of(
            new Checkpoint(
                "m",
                "memory",
                List.copyOf(model.tensors()),
                Metadata.EMPTY,
                () -> {},
                Optional::empty,
                unread));
    Kinship kinship = Lineage.compare(partial, sketch(model));
    assertVerdict(Verdict.RELATED, kinship);
    assertEquals(new Kinship.Coverage(0.5, 1), kinship.coverage());
    assertTrue(
        kinship.explanation().contains("'experts' (of an unknown type)"), kinship::explanation);
  }

  private static ModelSketch sketchOf(Path file) {
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      return ModelSketch.of(checkpoint);
    }
  }
}
