package io.kindred.embedders.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Specimen;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.nn.Heads;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.Coordinates;
import io.kindred.embedders.position.Laplacian;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RotationTest {
  private static final int NODES = 5;
  private static final int WIDTH = 8;

  private final Random random = new Random(1);

  private Tensor noise(Tape tape, int rows, int columns) {
    float[] values = new float[rows * columns];
    IntStream.range(0, values.length).forEach(i -> values[i] = (float) random.nextGaussian());
    return tape.constant(values, rows, columns);
  }

  private Heads heads(Tape tape) {
    return new Heads(
        noise(tape, NODES, WIDTH).add(1),
        noise(tape, NODES, WIDTH).add(1),
        noise(tape, NODES, WIDTH),
        2,
        0);
  }

  private static float[] attend(
      Wire.AttentionKind kind, UnaryOperator<Tensor> rotation, Heads heads) {
    GraphBatch graph =
        GraphFeatures.of(List.of(), false).batch(TestGraphs.isolated(NODES), new float[0]);
    return WireNetwork.attentionOn(graph, kind).apply(rotation).attend(heads).toFloats();
  }

  @Test
  void itTurnsEachPairByItsAngleAndKeepsLengths() {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Rotation quarter = new Rotation(tape.constant(new float[] {(float) Math.PI / 2, 0}, 1, 2), 8);
      assertArrayEquals(
          new float[] {-2, 1, 3, 4, -6, 5, 7, 8},
          quarter.apply(tape.constant(new float[] {1, 2, 3, 4, 5, 6, 7, 8}, 1, 8)).toFloats(),
          1e-6f);
      Tensor rows = noise(tape, NODES, WIDTH);
      Tensor turned = new Rotation(noise(tape, NODES, WIDTH / 2), WIDTH).apply(rows);
      assertArrayEquals(rows.square().sum(1).toFloats(), turned.square().sum(1).toFloats(), 1e-5f);
    }
  }

  @ParameterizedTest
  @CsvSource({"SOFTMAX, true", "BIG_BIRD, true", "LINEAR_ROTATED_AFTER, true", "LINEAR, false"})
  void shiftingAllCoordinatesMattersOnlyIfAFeatureMapFollows(
      Wire.AttentionKind kind, boolean same) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Heads heads = heads(tape);
      Tensor coordinates = noise(tape, NODES, 3);
      Tensor omega = noise(tape, 3, WIDTH / 2);
      Tensor shifted = coordinates.add(noise(tape, 1, 3));
      float[] before = attend(kind, new Rotation(coordinates.matmul(omega), WIDTH), heads);
      float[] after = attend(kind, new Rotation(shifted.matmul(omega), WIDTH), heads);
      assertEquals(same, Specimen.gap(before, after) < 1e-5);
      assertTrue(Specimen.gap(before, attend(kind, x -> x, heads)) > 1e-2);
    }
  }

  @Test
  void linearAttentionEqualsItsExplicitForm() {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Heads heads = heads(tape);
      Rotation rotation = new Rotation(noise(tape, NODES, WIDTH / 2).mul(0.3f), WIDTH);
      Tensor scores = heads.withQueriesAndKeys(rotation).withQueriesAndKeys(Tensor::relu).scores();
      assertArrayEquals(
          heads.mix(scores.div(scores.sum(-1).unsqueeze(-1))).toFloats(),
          attend(Wire.AttentionKind.LINEAR, rotation, heads),
          1e-4f);
    }
  }

  @Test
  void randomFrequenciesDampAProductByTheEffectiveResistance() {
    Laplacian laplacian =
        Laplacian.of(Adjacency.of(Specimen.graph("aaaaa", 0, 1, 1, 2, 2, 0, 2, 3, 3, 4)));
    float deviation = 0.8f;
    SummaryStatistics products = new SummaryStatistics();
    for (int draw = 0; draw < 1000; draw++) {
      try (Tape tape = Tape.inference(Device.SIMD)) {
        Tensor coordinates =
            tape.constant(Coordinates.flatten(laplacian.resistanceCoordinates(4)), NODES, 4);
        Tensor angles = coordinates.matmul(noise(tape, 4, WIDTH / 2).mul(deviation));
        Tensor turned = new Rotation(angles, WIDTH).apply(tape.full(1, NODES, WIDTH));
        products.addValue(turned.slice(0, 0, 1).mul(turned.slice(0, 4, 5)).sum().item());
      }
    }
    double resistance = 2.0 / 3 + 2;
    assertEquals(
        WIDTH * Math.exp(-deviation * deviation * resistance / 2),
        products.getMean(),
        4 * products.getStandardDeviation() / Math.sqrt((double) products.getN()));
  }
}
