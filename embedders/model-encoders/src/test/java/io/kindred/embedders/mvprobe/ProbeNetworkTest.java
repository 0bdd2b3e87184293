package io.kindred.embedders.mvprobe;

import static io.kindred.embedders.mvprobe.Matrices.change;
import static io.kindred.embedders.mvprobe.Matrices.dense;
import static io.kindred.embedders.mvprobe.Matrices.factored;
import static io.kindred.embedders.mvprobe.Matrices.flat;
import static io.kindred.embedders.mvprobe.Matrices.gaussian;
import static io.kindred.embedders.mvprobe.Matrices.product;
import static io.kindred.embedders.mvprobe.Matrices.rowsReversed;
import static io.kindred.embedders.mvprobe.Matrices.scaled;
import static io.kindred.embedders.mvprobe.Matrices.transpose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The properties that the paper states, to the precision of floats. */
class ProbeNetworkTest {
  private static final double SAME = 1e-5;
  private static final double MOVED = 0.05;
  private static final ProbedLayer LAYER = new ProbedLayer("x", false, 7, 5);
  private static final ProbeInput VIEW = new ProbeInput(LAYER, Optional.empty());
  private static final TrainingSettings SMALL =
      TrainingSettings.seeded(1)
          .withOption("probes", 3)
          .withOption("projection", 4)
          .withOption("embedding", 6);
  private static final TrainingSettings PROBE_X =
      SMALL.withOption("branches", "row").withOption("scaling", "none");

  private final Random random = new Random(1);
  private final double[][] x = gaussian(random, 7, 5);

  @ParameterizedTest
  @EnumSource
  void chainedProductsEqualTheExplicitGramForm(ProbeBranch branch) {
    double[][] rows = product(x, transpose(x));
    double[][] columns = product(transpose(x), x);
    double[][] explicit =
        switch (branch) {
          case ROW -> x;
          case COLUMN -> transpose(x);
          case ROW_KERNEL -> rows;
          case COLUMN_KERNEL -> columns;
          case ROW_THIRD -> product(rows, x);
          case COLUMN_THIRD -> product(columns, transpose(x));
          case ROW_FOURTH -> product(rows, rows);
          case COLUMN_FOURTH -> product(columns, columns);
        };
    double[][] probes = gaussian(random, branch.probeLength(LAYER), 3);
    assertEquals(explicit.length, branch.responseLength(LAYER));
    assertEquals(0, change(flat(product(explicit, probes)), respond(branch, x, probes)), SAME);
  }

  @Test
  void eachCheckpointIsStandardisedByItself() {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor responses = tape.constant(new float[] {1, 3, 5, 300, 200, 100, 0, 0, 0}, 3, 3, 1);
      assertArrayEquals(
          new float[] {-1, 0, 1, 1, 0, -1, 0, 0, 0},
          Scaling.STANDARD.apply(responses).toFloats(),
          1e-6f);
      assertArrayEquals(
          new float[] {1, 1, 0}, Scaling.L2.apply(responses).square().sum(1).toFloats(), 1e-6f);
    }
  }

  @Test
  void aCheckpointEmbedsTheSameAloneAndInABatch() {
    float[] batch = embed(SMALL, dense(x), dense(scaled(gaussian(random, 7, 5), 9)));
    assertEquals(0, change(embed(SMALL, dense(x)), Arrays.copyOf(batch, 6)), SAME);
  }

  @Test
  void scaleMovesProbeXOnlyButPermutationMovesBoth() {
    for (double factor : new double[] {0.1, 100}) {
      assertEquals(0, change(embed(SMALL, dense(x)), embed(SMALL, dense(scaled(x, factor)))), SAME);
      assertTrue(
          change(embed(PROBE_X, dense(x)), embed(PROBE_X, dense(scaled(x, factor)))) > MOVED);
    }
    assertTrue(change(embed(SMALL, dense(x)), embed(SMALL, dense(rowsReversed(x)))) > MOVED);
  }

  @Test
  void anAdapterEmbedsLikeItsProductHoweverItIsFactored() {
    double[][] up = gaussian(random, 7, 2);
    double[][] down = gaussian(random, 2, 5);
    float[] expected = embed(SMALL, dense(product(up, down)));
    WeightMatrix mixed =
        factored(
            product(up, new double[][] {{2, 1}, {1, 1}}),
            product(new double[][] {{1, -1}, {-1, 2}}, down));
    WeightMatrix wider = factored(gaussian(random, 7, 4), gaussian(random, 4, 5));
    assertEquals(0, change(expected, embed(SMALL, factored(up, down))), SAME);
    assertEquals(0, change(expected, Arrays.copyOf(embed(SMALL, mixed, wider), 6)), SAME);
  }

  @Test
  void theOtherViewsSeeWhatRowProbesMiss() {
    double[][] probes = gaussian(random, 5, 3);
    // These two rows cancel, so w = (1, 1, 0, 0, 0) is orthogonal to every probe.
    probes[1] = scaled(probes, -1)[0];
    double[][] other = scaled(x, 1);
    for (double[] row : other) {
      double a = random.nextGaussian();
      row[0] += a;
      row[1] += a;
    }
    double[][] rowProbes = gaussian(random, 7, 3);
    assertEquals(0, responseChange(ProbeBranch.ROW, other, probes), SAME);
    assertTrue(responseChange(ProbeBranch.COLUMN, other, rowProbes) > MOVED);
    assertTrue(responseChange(ProbeBranch.ROW_KERNEL, other, rowProbes) > MOVED);
    assertTrue(responseChange(ProbeBranch.COLUMN_KERNEL, other, probes) > MOVED);
  }

  @Test
  void gramViewsIgnoreTheSignAndTheOtherSidesOrder() {
    double[][] z = gaussian(random, 5, 3);
    double[][] w = gaussian(random, 7, 3);
    assertEquals(
        0, responseChange(ProbeBranch.COLUMN_KERNEL, scaled(rowsReversed(x), -1), z), SAME);
    assertEquals(
        0,
        responseChange(
            ProbeBranch.ROW_KERNEL, scaled(transpose(rowsReversed(transpose(x))), -1), w),
        SAME);
    assertTrue(responseChange(ProbeBranch.ROW_KERNEL, rowsReversed(x), w) > MOVED);
  }

  @Test
  void secondOrderResponsesAreLargerByTheTheoremsRatio() {
    double deviation = 0.7;
    double[][] u = transpose(new double[][] {{0.6, 0, 0.8, 0, 0}});
    double[][] w = transpose(new double[][] {{0.5, -0.5, 0, 0.5, 0, 0, 0.5}});
    double first = 0;
    double second = 0;
    for (int draw = 0; draw < 2000; draw++) {
      double[][] matrix = scaled(gaussian(random, 7, 5), deviation);
      float[] rowResponse = respond(ProbeBranch.ROW, matrix, u);
      float[] kernelResponse = respond(ProbeBranch.ROW_KERNEL, matrix, w);
      for (int row = 0; row < 7; row++) {
        first += Math.pow(rowResponse[row], 2);
        second += Math.pow(kernelResponse[row], 2);
      }
    }
    double expected = 5 * (5 + 7 + 1) * deviation * deviation / 7;
    assertEquals(expected, second / first, 0.05 * expected);
  }

  @ParameterizedTest
  @CsvSource({"SIMD, branch", "SIMD, order", "ND4J, concat"})
  void everyParameterLearnsEvenBesideAMatrixOfZeros(Device device, String fusion) {
    Parameters parameters = Parameters.seeded(device, 1);
    ProbeNetwork network =
        new ProbeNetwork(
            parameters, ProbeArchitecture.of(SMALL.withOption("fusion", fusion)), VIEW);
    List<ProbeInput.Weights> batch = weights(dense(x), dense(new double[7][5]));
    for (Parameter parameter : parameters.all()) {
      float gradient;
      try (Tape tape = Tape.training(device, random)) {
        tape.backward(network.embed(tape, batch).sum());
        gradient = tape.gradient(parameter).orElseThrow().toFloats()[0];
      }
      float[] values = parameter.toFloats();
      float[] sums = new float[2];
      for (int side = 0; side < 2; side++) {
        values[0] += side == 0 ? 1e-3f : -2e-3f;
        parameter.assign(values);
        try (Tape tape = Tape.inference(device)) {
          sums[side] = network.embed(tape, batch).sum().item();
        }
      }
      assertEquals((sums[0] - sums[1]) / 2e-3, gradient, 3e-3, parameter.name());
    }
  }

  @Test
  void theWholeNetworkVariantRunsTheCheckpointOnTheProbes() {
    Checkpoint siren =
        Checkpoint.of(
            "siren",
            List.of(
                new ArrayTensor("net.10.weight", new long[] {1, 2}, new float[] {2, 3}),
                new ArrayTensor("net.2.weight", new long[] {2, 1}, new float[] {0.1f, 0.2f}),
                new ArrayTensor("net.2.bias", new long[] {2}, new float[] {0.01f, 0})));
    WholeNetwork whole = WholeNetwork.of(siren, SMALL.withOption("network", "sine")).orElseThrow();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor output = whole.respond(List.of(whole.weightsOf(siren)), tape.full(0.5f, 1, 1));
      assertEquals(2 * Math.sin(30 * 0.06) + 3 * Math.sin(30 * 0.1), output.item(), 1e-5);
    }
  }

  private double responseChange(ProbeBranch branch, double[][] other, double[][] probes) {
    return change(respond(branch, x, probes), respond(branch, other, probes));
  }

  private static float[] respond(ProbeBranch branch, double[][] matrix, double[][] probes) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor given = tape.constant(flat(probes), probes.length, probes[0].length);
      return branch.respond(new MatrixBatch(tape, List.of(dense(matrix))), given).toFloats();
    }
  }

  private static float[] embed(TrainingSettings settings, WeightMatrix... batch) {
    ProbeNetwork network =
        new ProbeNetwork(Parameters.seeded(Device.SIMD, 1), ProbeArchitecture.of(settings), VIEW);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return network.embed(tape, weights(batch)).toFloats();
    }
  }

  private static List<ProbeInput.Weights> weights(WeightMatrix... batch) {
    return Arrays.stream(batch).map(matrix -> new ProbeInput.Weights(matrix, List.of())).toList();
  }
}
