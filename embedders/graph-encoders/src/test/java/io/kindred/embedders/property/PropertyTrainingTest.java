package io.kindred.embedders.property;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.baseline.Sage;
import io.kindred.embedders.graph.CanonicalOrder;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.train.Split;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PropertyTrainingTest {
  private static final TrainingSettings SETTINGS =
      TrainingSettings.seeded(1).withOption("width", 8).withOption("rate", 0.02).withSteps(80);

  private final Random random = new Random(1);

  /** Only the attributes tell the classes apart, so they must follow the canonical order. */
  @Test
  void learnsNodeClassesFromAttributesAndGeneralises() {
    Graph graph = RandomGraphs.dense(random, 80, 0.02);
    float[] attributes = new float[graph.nodeCount()];
    List<Metadata> labels = new ArrayList<>();
    for (int node = 0; node < attributes.length; node++) {
      attributes[node] = random.nextBoolean() ? 3 : -3;
      labels.add(Metadata.of(Map.of("sign", attributes[node] > 0 ? "plus" : "minus")));
    }
    Example all =
        Example.ofNodes(graph, IntStream.range(0, 80).toArray(), labels).withAttributes(attributes);
    Example seen = all.withOnly(IntStream.range(0, 50).boxed().toList());
    Example unseen = all.withOnly(IntStream.range(50, 80).boxed().toList());
    Sage sage = new Sage();
    Split<Example> split = PropertyTraining.split(sage, List.of(seen), SETTINGS);
    assertEquals(5, split.validation().get(0).nodes().length);
    Predictor predictor = new PropertyTraining(sage, split, SETTINGS).predictor();
    assertEquals(Map.of("sign.accuracy", 1.0), predictor.scores(List.of(unseen)));
  }

  private static Example molecule(String smiles, double charge) {
    return Example.ofGraph(
        Smiles.read(smiles, "a test").graph(), Metadata.of(Map.of("charge", charge)));
  }

  @Test
  void tellsAnIonFromItsNeutralFormAndTakesAnUnknownOneAsItsElement() {
    List<Example> all = List.of(molecule("CC(=O)O", 0), molecule("CC(=O)[O-]", -1));
    Predictor predictor =
        new PropertyTraining(new Sage(), new Split<>(all, all), SETTINGS).predictor();
    assertArrayEquals(new double[] {0, -1}, predictor.predict(all, "charge"), 0.1);
    double[] alike =
        predictor.predict(List.of(molecule("CCO", 0), molecule("CC[OH2+]", 1)), "charge");
    assertEquals(alike[0], alike[1], 1e-6);
  }

  /** It holds the canonical order, batch statistics, a head and codes to their first values. */
  @Test
  void aStoredEncoderKeepsItsPredictionsAndCodes() throws IOException {
    byte[] bytes;
    try (InputStream in = getClass().getResourceAsStream("fixtures/gin-v1.encoder")) {
      bytes = in.readAllBytes();
    }
    Graph graph = TestGraphs.cycles(4, 3);
    Encoder.Encoding encoding = Encoders.read(bytes, "a file").encodeAny(graph);
    assertEquals(6.1038, (Double) encoding.predictions().asMap().get("predicted.edges"), 1e-3);
    assertArrayEquals(new byte[] {59, 50, 81, 75}, encoding.coordinates().levels());
    assertArrayEquals(new int[] {0, 5, 1, 3, 4, 6, 2}, CanonicalOrder.of(graph, new float[0]));
  }
}
