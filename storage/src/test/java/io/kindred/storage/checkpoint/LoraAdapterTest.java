package io.kindred.storage.checkpoint;

import static io.kindred.storage.checkpoint.Fixtures.counting;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.Metadata;
import io.kindred.storage.TestData;
import io.kindred.storage.TestSeed;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(TestSeed.class)
class LoraAdapterTest {
  @ParameterizedTest
  @CsvSource({
    "safetensors/peft-gpt2-lora, 12, transformer.h.0.attn.c_attn, 2304, 8, 768, 1",
    "pytorch/peft-gpt2-lora-bin, 24, transformer.h.0.attn.c_attn, 2304, 8, 768, 4",
    "safetensors/mlx-lora, 4, model.layers.30.self_attn.q_proj, 4096, 8, 4096, 2",
    "safetensors/sam-lora-rank2.safetensors, 24, 000, 768, 2, 768, 1",
    "safetensors/diffusers-lora.safetensors, 128,"
        + " down_blocks.0.attentions.0.transformer_blocks.0.attn1.to_k, 320, 4, 320, 1"
  })
  void pairsRealAdapters(
      String file, int count, String module, long out, long rank, long in, double scale) {
    try (Checkpoint adapter = CheckpointFiles.open(TestData.path("checkpoints/formats/" + file))) {
      List<LoraPair> pairs = LoraAdapter.pairs(adapter);
      assertEquals(count, pairs.stream().map(LoraPair::module).distinct().count());
      assertEquals(module, pairs.get(0).module());
      assertArrayEquals(new long[] {out, rank}, pairs.get(0).up().shape());
      assertArrayEquals(new long[] {rank, in}, pairs.get(0).down().shape());
      assertEquals(scale, pairs.get(0).scale());
    }
  }

  @Test
  void flattensKohyaConvolutionsAndUsesTheirAlpha() {
    LoraPair pair =
        onlyPair(
            Map.of("ss_network_alpha", "16"),
            counting("lora_unet_mid_conv1.alpha"),
            counting("lora_unet_mid_conv1.lora_down.weight", 2, 4, 3, 3),
            counting("lora_unet_mid_conv1.lora_up.weight", 5, 2, 1, 1));
    assertEquals("unet_mid_conv1", pair.module());
    assertArrayEquals(new long[] {5, 2}, pair.up().shape());
    assertArrayEquals(new long[] {2, 36}, pair.down().shape());
    assertEquals(0.5, pair.scale());
  }

  @Test
  void transposesMlxFactors() {
    LoraPair pair = onlyPair(Map.of(), counting("q.lora_a", 3, 2), counting("q.lora_b", 2, 3));
    assertEquals(2, pair.rank());
    assertArrayEquals(new float[] {1, 3, 5, 2, 4, 6}, pair.down().toFloats());
    assertArrayEquals(new float[] {1, 4, 2, 5, 3, 6}, pair.up().toFloats());
    LibraryFixturesTest.assertRangesAgree(pair.down());
    LibraryFixturesTest.assertRangesAgree(pair.up());
  }

  @Test
  void leavesFactorsWithMlxNamesThatAreNotTransposed() {
    LoraPair pair = onlyPair(Map.of(), counting("q.lora_a", 2, 3), counting("q.lora_b", 3, 2));
    assertArrayEquals(new float[] {1, 2, 3, 4, 5, 6}, pair.down().toFloats());
  }

  @Test
  void followsPeftsOverridesAndRankStabilisation() {
    LoraPair pair =
        onlyPair(
            Map.of("lora_alpha", 8, "use_rslora", true, "alpha_pattern", Map.of("q", 6)),
            counting("base_model.model.h.q.lora_A.default.weight", 4, 5),
            counting("base_model.model.h.q.lora_B.default.weight", 6, 4),
            counting("base_model.model.h.v.lora_A.default.weight", 4, 5));
    assertEquals("h.q", pair.module());
    assertEquals(3.0, pair.scale());
  }

  private static LoraPair onlyPair(Map<String, ?> settings, StoredTensor... tensors) {
    List<LoraPair> pairs =
        LoraAdapter.pairs(
            new Checkpoint("a", "memory", List.of(tensors), Metadata.of(settings), () -> {}));
    assertEquals(1, pairs.size());
    return pairs.get(0);
  }
}
