package io.kindred.embedders.nn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TestSeed.class)
class AttentionTest {
  private static final int[] SIZES = {3, 0, 14, 1, 5};
  private static final int TOKENS = 23;
  private static final int WIDTH = 8;

  private final long seed = TestSeed.next();

  private Tensor tokens(Tape tape) {
    Random random = new Random(seed);
    float[] values = new float[TOKENS * WIDTH];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return tape.variable(values, TOKENS, WIDTH);
  }

  /** A block's result, followed by the gradient of its input. */
  private float[] run(Device device, Function<Tape, Attention> attention) {
    TransformerBlock block =
        new TransformerBlock(
            Parameters.seeded(device, 2),
            TransformerBlock.Shape.of(WIDTH, 2).withFeedForward(6, FeedForward.Activation.SWIGLU));
    try (Tape tape = Tape.training(device, new Random(3))) {
      Tensor x = tokens(tape);
      Tensor y = block.apply(x, attention.apply(tape));
      tape.backward(y.square().sum());
      return Tensor.concat(0, y, x.gradient().orElseThrow()).toFloats();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMD", "ND4J"})
  void masksPairsAndSetsAgree(Device device) {
    int[] setOf =
        IntStream.range(0, SIZES.length)
            .flatMap(set -> IntStream.range(0, SIZES[set]).map(member -> set))
            .toArray();
    int[] pairs =
        IntStream.range(0, TOKENS * TOKENS)
            .filter(pair -> setOf[pair / TOKENS] == setOf[pair % TOKENS])
            .toArray();
    float[] visible = new float[TOKENS * TOKENS];
    Arrays.stream(pairs).forEach(pair -> visible[pair] = 1);
    int[] queries = Arrays.stream(pairs).map(pair -> pair / TOKENS).toArray();
    int[] keys = Arrays.stream(pairs).map(pair -> pair % TOKENS).toArray();

    float[] masked = run(device, tape -> Attention.masked(tape.constant(visible, TOKENS, TOKENS)));
    assertArrayEquals(masked, run(device, tape -> Attention.pairs(queries, keys)), 1e-4f);
    assertArrayEquals(masked, run(device, tape -> Attention.withinSets(SIZES)), 1e-4f);
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMD", "ND4J"})
  void chunksOfQueriesChangeNothing(Device device) {
    assertArrayEquals(
        run(device, tape -> Attention.DENSE), run(device, tape -> Attention.chunked(10)), 1e-4f);
  }

  @Test
  void aMaskOfOnesIsDenseAttention() {
    assertArrayEquals(
        run(Device.SIMD, tape -> Attention.DENSE),
        run(Device.SIMD, tape -> Attention.masked(tape.full(1, TOKENS, TOKENS))));
  }

  @Test
  void eachHeadWeighsByItsOwnScaledScores() {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor queries = tape.constant(new float[] {1, 1, 0, 0}, 1, 4);
      Tensor keys = tape.constant(new float[] {1, 1, 1, 1, 0, 0, 0, 0}, 2, 4);
      float first = (float) (1 / (1 + Math.exp(-Math.sqrt(2))));
      assertArrayEquals(
          new float[] {first, first, 0.5f, 0.5f},
          Attention.DENSE.attend(new Heads(queries, keys, keys, 2, 0)).toFloats(),
          1e-6f);
    }
  }

  @Test
  void aQueryThatSeesNothingGetsZeros() {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor x = tokens(tape);
      for (Attention blind :
          List.of(
              Attention.masked(tape.zeros(TOKENS, TOKENS)),
              Attention.pairs(new int[0], new int[0]),
              Attention.betweenSets(new int[] {TOKENS, 0}, new int[] {0, TOKENS}))) {
        float[] mixed = blind.attend(new Heads(x, x, x, 2, 0)).toFloats();
        assertArrayEquals(new float[TOKENS * WIDTH], mixed, Float.MIN_VALUE);
      }
    }
  }
}
