package io.kindred.embedders.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.baseline.Gin;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.Specimen;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.Coordinates;
import io.kindred.embedders.position.Laplacian;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  /** Two hexagons that share an edge; a label stands for a degree. */
  private static final Graph DECALIN =
      Specimen.graph(
          "bbaaaaaaaa", 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 0, 1, 6, 6, 7, 7, 8, 8, 9, 9, 0);

  /** Two pentagons that an edge joins. */
  private static final Graph BICYCLOPENTYL =
      Specimen.graph(
          "bbaaaaaaaa", 0, 1, 0, 2, 2, 3, 3, 4, 4, 5, 5, 0, 1, 6, 6, 7, 7, 8, 8, 9, 9, 1);

  private static final Graph KITE = Specimen.graph("abcabc", 0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5);

  private static Specimen wire(String options) {
    return Specimen.of(new Wire(), options);
  }

  @Test
  void zeroFrequenciesArePlainAttention() {
    float[] plain = wire("rotary=0").readout(KITE);
    assertArrayEquals(plain, wire("frequency-start=zero").readout(KITE), 1e-6f);
    assertTrue(Specimen.gap(plain, wire("").readout(KITE)) > 1e-4);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void everyLayerRotates(int layer) {
    Specimen network = wire("frequency-start=zero");
    float[] plain = network.readout(KITE);
    Parameter frequencies = network.weights("frequencies" + layer);
    float[] values = new float[frequencies.size()];
    Arrays.fill(values, 3);
    frequencies.assign(values);
    assertTrue(Specimen.gap(plain, network.readout(KITE)) > 1e-4);
  }

  @Test
  void rotationsAloneSeparateGraphsThatAGinCannot() {
    String rotationsAlone = "coordinates=random-walk absolute=0 frequency-scale=100 rotary=6";
    wire(rotationsAlone).assertSeparates(DECALIN, BICYCLOPENTYL);
    wire(rotationsAlone + " rotary=0").assertConfuses(DECALIN, BICYCLOPENTYL);
    Specimen.of(new Gin(), "layers=5").assertConfuses(DECALIN, BICYCLOPENTYL);
  }

  @Test
  void withEqualInputsRotationsSeparateNothing() {
    wire("absolute=0 frequency-scale=10")
        .assertConfuses(Specimen.path("aaaa"), Specimen.graph("aaaa", 0, 1, 0, 2, 0, 3));
  }

  @ParameterizedTest
  @CsvSource({
    "coordinates=random-walk, true",
    "coordinates=wavelet, true",
    "coordinates=eigenvectors orient=true, true",
    "coordinates=resistance orient=true, true",
    "coordinates=eigenvectors orient=false, false"
  })
  void onlyRawEigenvectorsDependOnTheOrderOfTheNodes(String options, boolean invariant) {
    Specimen network = wire(options + " canonical=false");
    Random random = new Random(1);
    float[] original = network.readout(KITE);
    assertEquals(
        invariant,
        Stream.generate(() -> RandomGraphs.renumbered(random, KITE))
            .limit(5)
            .allMatch(moved -> Specimen.gap(original, network.readout(moved)) < 1e-5));
  }

  @Test
  void frequenciesAreSharedFrozenAndStartedAsAsked() {
    Specimen ladder =
        wire("width=16 heads=2 rotary=2 share=all frequency-start=ladder learn-frequencies=false");
    assertArrayEquals(
        new float[] {1, 0, 0.01f, 0, 0, 1, 0, 0.01f}, ladder.weights("frequencies0").toFloats());
    assertTrue(ladder.weights("frequencies0").isFrozen());
    assertThrows(AssertionError.class, () -> ladder.weights("frequencies1"));
    Parameter orthogonal = wire("rotary=2 frequency-start=orthogonal").weights("frequencies3");
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor omega = tape.of(orthogonal);
      assertArrayEquals(new float[] {1, 0, 0, 1}, omega.matmulTransposed(omega).toFloats(), 1e-6f);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "host=sgformer",
        "host=gps attention=big-bird share=layers",
        "attention=linear-rotated-after share=heads"
      })
  void theVariantsHaveTrueGradients(String options) {
    wire("width=8 heads=2 layers=2 " + options).checkGradients();
  }

  private static double[][] cloud(int points) {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                new double[] {
                  3 * random.nextDouble(), 2 * random.nextDouble(), random.nextDouble()
                })
        .limit(points)
        .toArray(double[][]::new);
  }

  @Test
  void aRigidMotionKeepsACloudsCoordinatesUnlessTheyAreCartesian() {
    double[][] points = cloud(40);
    double[][] moved =
        Arrays.stream(points)
            .map(p -> new double[] {0.6 * p[0] - 0.8 * p[2] + 5, p[1] - 1, 0.8 * p[0] + 0.6 * p[2]})
            .toArray(double[][]::new);
    Function<String, Double> change =
        options -> {
          GraphModel model = Specimen.of(new Wire(), options + " canonical=false", 3).model();
          Function<double[][], float[]> coordinates =
              cloud ->
                  (float[])
                      model.prepare(TestGraphs.isolated(40), Coordinates.flatten(cloud)).own();
          return Specimen.gap(coordinates.apply(points), coordinates.apply(moved));
        };
    assertEquals(0, change.apply("neighbours=20 rotary=10"));
    assertTrue(change.apply("coordinates=cartesian") > 0.1);
    Adjacency line = new PointCloud(new double[][] {{0}, {1}, {3}, {7}}).nearestNeighbours(1);
    assertArrayEquals(new int[] {1, 3}, line.neighbours(2));
  }

  @Test
  void randomFeaturesFindTheLowestEigenvectorsOfACloud() {
    double[][] points = cloud(60);
    PointCloud cloud = new PointCloud(points);
    double[][] weights = new double[60][60];
    for (int i = 0; i < 60; i++) {
      for (int j = 0; j < 60; j++) {
        weights[i][j] =
            Math.exp(-Math.pow(MathArrays.distance(points[i], points[j]) / cloud.radius(), 2) / 2);
      }
    }
    double[][] exact = Laplacian.normalised(Adjacency.weighted(weights)).eigenvectors(3);
    // Eigenvectors of close eigenvalues mix, so each is sought in the span of one more.
    RealMatrix span = MatrixUtils.createRealMatrix(cloud.approximateEigenvectors(4));
    for (int k = 0; k < 3; k++) {
      double found =
          span.preMultiply(MatrixUtils.createRealMatrix(exact).getColumnVector(k)).getNorm();
      assertTrue(found > 0.95, "eigenvector " + k + ": " + found);
    }
  }

  @Test
  void itRefusesWhatItCannotDo() {
    Specimen.assertRefused(
        new Wire(),
        "heads=32",
        "the option heads must cut the width of 32 into even parts, and 32 does not");
    Specimen.assertRefused(
        new Wire(),
        "neighbours=20",
        "these options take the nodes' numeric attributes as points, and the graphs have none");
  }
}
