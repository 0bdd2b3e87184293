package io.kindred.eval.experiment.models.neuralgraph;

import static io.kindred.eval.experiment.QuickRuns.assertAllBetween;
import static io.kindred.eval.experiment.QuickRuns.assertArmsDiffer;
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
import io.kindred.eval.experiment.QuickRuns;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeuralGraphExperimentsTest {
  @TempDir Path folder;

  private List<ResultTable> quick(String name, int methods) throws IOException {
    List<ResultTable> tables = QuickRuns.run(name, folder, folder);
    assertEquals(methods, tables.stream().mapToInt(table -> table.rows().size()).sum());
    return tables;
  }

  /** Two test networks allow few scores, so some methods must tie. */
  @ParameterizedTest
  @CsvSource({"neural-graphs, 13", "neural-graphs-accuracy, 8", "neural-graphs-optimizer, 6"})
  void theMethodsDoNotAllScoreAlike(String name, int methods) throws IOException {
    for (ResultTable table : quick(name, methods)) {
      assertTrue(Set.copyOf(table.column(table.columns().get(1))).size() > 1, table.toMarkdown());
    }
  }

  @Test
  void everyEditBeatsNoneAndMoreGradientStepsBeatOne() throws IOException {
    ResultTable table = quick("neural-graphs-editing", 11).get(0);
    String error = "100 x MSE";
    assertArmsDiffer(table, error);
    assertAllBetween(0, table.number("no edit", error), table, error);
    assertTrue(
        table.number("gradient steps: 10", error) < table.number("gradient steps: 1", error) / 2,
        table.toMarkdown());
  }

  @Test
  void theDirectEstimateExplainsTheFisherDiagonalAndItsCorrectionStartsFromIt() throws IOException {
    ResultTable table = quick("gradmetanet", 11).get(0);
    String error = table.columns().get(1);
    assertArmsDiffer(table, error);
    assertEquals(0, table.number("direct estimate", error), 0.1);
    assertEquals(0, table.number("direct estimate, corrected by GradMetaNet", error), 0.1);
  }

  @Test
  void eachLearnedOptimiserTakesItsOwnStep() throws IOException {
    quick("gradmetanet-optimizer", 10)
        .forEach(table -> assertArmsDiffer(table, table.columns().get(1)));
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
