package io.kindred.embedders.fingerprint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.network.Weights;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class FingerprintsTest {
  private static final float[] ORIGIN = new float[CountSketch.WIDTH];

  private final Random random = TestSeed.random();

  private float[] noise(int count) {
    return Weights.generate(i -> random.nextGaussian(), count).toFloats();
  }

  private static float[] plus(float[] a, double factor, float[] b) {
    return Weights.generate(i -> a[i] + factor * b[i], a.length).toFloats();
  }

  private static ArrayTensor matrix(String name, int rows, float[] values) {
    return new ArrayTensor(name, new long[] {rows, values.length / rows}, values);
  }

  private static Fingerprint of(Basis basis, StoredTensor... tensors) {
    return Fingerprints.of(Checkpoint.of("model", List.of(tensors))).on(basis).orElseThrow();
  }

  /** Both sides are longer than the folded ones. */
  private static Fingerprint adapter(String module, int rank, float[] up, float[] down) {
    return of(
        Basis.UPDATES,
        matrix(module + ".lora_A.weight", rank, down),
        matrix(module + ".lora_B.weight", up.length / rank, up));
  }

  @Test
  void adaptersHaveTheCosineOfTheirProductsWhateverTheFactors() {
    int rows = 700;
    float[] up = noise(rows);
    float[] down = noise(600);
    Fingerprint first = adapter("q", 1, up, down);

    // The same product at rank 2, as 3 * up * down - up * (2 * down).
    float[] wideUp = Weights.generate(i -> (i % 2 == 0 ? 3 : -1) * up[i / 2], 2 * rows).toFloats();
    float[] wideDown = Weights.generate(i -> (1 + i / 600) * down[i % 600], 1200).toFloats();
    assertEquals(1, first.cosine(adapter("q", 2, wideUp, wideDown), ORIGIN), 1e-6);

    // Factors at cosines of 0.71 give products at 0.5.
    Fingerprint half = adapter("q", 1, plus(up, 1, noise(rows)), plus(down, 1, noise(600)));
    assertEquals(0.5, first.cosine(half, ORIGIN), 0.25);
    assertEquals(0, first.cosine(adapter("q", 1, noise(rows), noise(600)), ORIGIN), 0.1);
  }

  @Test
  void adaptersNeedAModuleInCommonAndNoOtherBase() {
    StoredTensor[] both = {
      matrix("q.lora_A.weight", 2, noise(16)), matrix("q.lora_B.weight", 8, noise(16)),
      matrix("v.lora_A.weight", 2, noise(16)), matrix("v.lora_B.weight", 8, noise(16))
    };
    Signature signature = of(Basis.UPDATES, both).signature();
    assertTrue(signature.matches(adapter("v", 1, noise(8), noise(8)).signature()));
    assertFalse(signature.matches(adapter("k", 1, noise(8), noise(8)).signature()));
    assertFalse(signature.matches(adapter("v", 1, noise(9), noise(8)).signature()));

    Function<String, Signature> stating =
        base ->
            Fingerprints.of(
                    new Checkpoint(
                        "adapter",
                        "memory",
                        List.of(both),
                        Metadata.of(Map.of("base_model_name_or_path", base)),
                        () -> {}))
                .signatures()
                .get(0);
    assertTrue(stating.apply("org/Base").matches(stating.apply("/models/base/")));
    assertTrue(stating.apply("org/Base").matches(signature));
    assertFalse(stating.apply("org/Base").matches(stating.apply("org/other")));
  }

  @Test
  void fineTunesMatchWhateverTheirHeadsAndPrefixesAndStrangersDoNot() {
    float[] base = noise(40_000);
    float[] task = noise(base.length);
    Fingerprint parent = of(Basis.WEIGHTS, matrix("attn.weight", 200, base));
    Fingerprint tuned =
        of(
            Basis.WEIGHTS,
            matrix("bert.attn.weight", 200, plus(base, 0.001, task)),
            matrix("classifier.weight", 3, noise(600)));
    Fingerprint longer = of(Basis.WEIGHTS, matrix("attn.weight", 200, plus(base, 0.5, task)));
    Fingerprint other =
        of(Basis.WEIGHTS, matrix("attn.weight", 200, plus(base, 0.001, noise(base.length))));
    assertTrue(tuned.signature().matches(longer.signature()));
    assertEquals(1, tuned.cosine(longer, parent.values()), 1e-3);
    assertEquals(0, tuned.cosine(other, parent.values()), 0.1);

    // An offset that all share, as of gains near 1, makes no kin.
    float[] ones = Weights.generate(i -> 1, base.length).toFloats();
    assertFalse(
        of(Basis.WEIGHTS, matrix("w", 200, plus(ones, 0.1, base)))
            .signature()
            .matches(of(Basis.WEIGHTS, matrix("w", 200, plus(ones, 0.1, task))).signature()));
  }

  @Test
  void aHugeModelIsOnlySampled() {
    long[] read = {0};
    StoredTensor huge =
        new StoredTensor() {
          @Override
          public String name() {
            return "w";
          }

          @Override
          public long[] shape() {
            return new long[] {100_000, 100_000};
          }

          @Override
          public Kind kind() {
            return Kind.FLOAT;
          }

          @Override
          public String dtype() {
            return "f32";
          }

          @Override
          public void read(long from, float[] into, int offset, int length) {
            Objects.checkFromIndexSize(from, length, size());
            read[0] += length;
            System.arraycopy(noise(length), 0, into, offset, length);
          }

          @Override
          public void read(long from, double[] into, int offset, int length) {
            throw new AssertionError("doubles are not needed");
          }
        };
    Fingerprints model = Fingerprints.of(Checkpoint.of("huge", List.of(huge)));
    assertEquals(16_384, read[0]);
    assertTrue(model.remark().contains("10,000,000,000 weights"), model.remark());
    assertTrue(model.toBytes().length < 17_000);
  }

  @Test
  void outputsIgnoreTheOrderOfNeuronsAndTheirOwnScaleAndOffset() {
    float[] first = noise(8 * 3);
    float[] second = noise(8);
    Fingerprint network =
        of(Basis.OUTPUTS, matrix("0.weight", 8, first), matrix("2.weight", 1, second));
    float[] reversed = Weights.generate(i -> first[(7 - i / 3) * 3 + i % 3], 24).toFloats();
    float[] scaled = Weights.generate(i -> 5 * second[7 - i], 8).toFloats();
    Fingerprint twin =
        of(
            Basis.OUTPUTS,
            matrix("0.weight", 8, reversed),
            matrix("2.weight", 1, scaled),
            new ArrayTensor("2.bias", new long[] {1}, new float[] {7}));
    assertTrue(network.signature().matches(twin.signature()));
    assertEquals(1, network.cosine(twin, ORIGIN), 1e-6);

    Fingerprints dead =
        Fingerprints.of(
            Checkpoint.of(
                "dead",
                List.of(matrix("0.weight", 8, first), matrix("2.weight", 1, new float[8]))));
    assertEquals(Optional.empty(), dead.on(Basis.OUTPUTS));
    assertEquals("its outputs are the same for all random inputs", dead.remark());
  }

  /** Collections keep fingerprints, so a model's must not change within a version. */
  @Test
  void versionOneStaysAsItIs() {
    float[] values = Weights.generate(i -> i * i % 17 - 8, 20_000).toFloats();
    List<Integer> hashes = new ArrayList<>();
    for (List<ArrayTensor> tensors :
        List.of(
            List.of(matrix("attn.weight", 100, values)),
            List.of(matrix("0.weight", 2, new float[] {1, -2})),
            List.of(
                matrix("q.lora_A.weight", 4, values), matrix("q.lora_B.weight", 5000, values)))) {
      Fingerprints model = Fingerprints.of(Checkpoint.of("model", tensors));
      assertArrayEquals(model.toBytes(), Fingerprints.read(model.toBytes(), 0).toBytes());
      hashes.add(Arrays.hashCode(new Fingerprints(model.all(), "").toBytes()));
    }
    assertEquals(List.of(-1158659755, 190981061, 92821877), hashes);
  }
}
