package io.kindred.eval.experiment.models.neuralgraph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.NeuralGraphType;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.Experiments;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeuralGraphExperimentsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "neural-graphs, 13",
    "neural-graphs-accuracy, 8",
    "neural-graphs-editing, 11",
    "neural-graphs-optimizer, 6",
    "gradmetanet, 11",
    "gradmetanet-optimizer, 10"
  })
  void aQuickRunMeasuresEveryMethod(String name, int methods) throws IOException {
    Experiment experiment =
        Experiments.all().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    List<List<Object>> rows =
        experiment.run(new Experiment.Settings(folder, folder, 1, true, Progress.NONE)).stream()
            .flatMap(table -> table.rows().stream())
            .toList();
    assertEquals(methods, rows.size());
    rows.forEach(row -> assertTrue(Double.isFinite((Double) row.get(1)), row.toString()));
  }

  @Test
  void statNnCannotSeeTheWiring() {
    Random random = new Random(1);
    List<LabelledNetwork> zoo =
        Stream.generate(() -> NetworkBuilder.mlp(random, Activation.RELU, 2, 5, 4, 1))
            .limit(4)
            .map(each -> new LabelledNetwork(each, Metadata.of(Map.of("y", random.nextDouble()))))
            .toList();
    TrainingSettings settings = TrainingSettings.seeded(1).withBackend("simd").withSteps(1);
    NeuralNetwork network = zoo.get(0).network();
    NeuralNetwork miswired = Symmetries.miswire(network, 1, random);
    WeightSpaceEncoder statistics = new StatNn().trainOn(zoo, settings);
    assertArrayEquals(statistics.embed(network), statistics.embed(miswired), 1e-6f);
    WeightSpaceEncoder graph =
        new NeuralGraphType(GraphKind.GNN).trainOn(zoo, settings.withOption("probes", 0));
    assertNotEquals(graph.embed(network)[0], graph.embed(miswired)[0], 1e-5f);
  }
}
