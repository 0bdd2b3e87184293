package io.kindred.eval.experiment.models.kan;

import static io.kindred.eval.experiment.QuickRuns.assertArmsDiffer;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.wskan.GraphLayout;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.WeightSpaceNetwork;
import io.kindred.embedders.wskan.WsKanArchitecture;
import io.kindred.embedders.wskan.WsKanPredictor;
import io.kindred.embedders.zoo.KanMember;
import io.kindred.embedders.zoo.KanRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.Experiments;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KanExperimentsTest {
  private final Random random = new Random(9);
  private final Kan kan =
      Kan.random(List.of(6, 5, 4, 3), SplineBasis.uniform(5, 3, Range.UNIT), random);
  private final KanGraph graph = graph(kan);
  @TempDir Path scratch;

  private static KanGraph graph(Kan kan) {
    return GraphLayout.of(List.of(kan), 5, 3).graph(kan, "kan").graph();
  }

  private static Parameters parameters() {
    return Parameters.seeded(Device.SIMD, 1);
  }

  private static float[] embed(WeightSpaceNetwork network, KanGraph graph) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return network.apply(tape, List.of(graph)).embeddings().toFloats();
    }
  }

  private static double move(WeightSpaceNetwork network, KanGraph from, KanGraph to) {
    return NumberTables.rmse(
        new double[][] {NumberTables.doubles(embed(network, from))},
        new double[][] {NumberTables.doubles(embed(network, to))});
  }

  private List<ResultTable> quick(String name) throws IOException {
    Experiment experiment =
        Experiments.all().stream().filter(e -> e.name().equals(name)).findFirst().orElseThrow();
    return experiment.run(quickSettings());
  }

  private Experiment.Settings quickSettings() {
    return new Experiment.Settings(scratch, scratch, 1, true, Progress.NONE);
  }

  @Test
  void flatBaselinesSeeAPermutationAndSetBaselinesMissARewiring() {
    KanGraph permuted = graph.permute(graph.randomOrders(random));
    assertTrue(move(new FlatKanMlp(parameters(), graph), graph, permuted) > 1e-3);
    assertTrue(move(new FlatConvolution(parameters(), graph), graph, permuted) > 1e-3);
    KanGraph rewired =
        graph(kan.withLayer(0, kan.layer(0).selectNeurons(new int[] {1, 2, 3, 4, 0})));
    assertEquals(0, move(new DeepSets(parameters(), graph.channels(), 8), graph, rewired), 1e-5);
    assertEquals(
        0,
        move(
            new EdgeTransformer(parameters(), graph.channels(), WsKanArchitecture.sized(8, 2)),
            graph,
            rewired),
        1e-5);
  }

  @Test
  void alignmentRecoversPlantedPermutations() {
    KanGraph permuted = graph.permute(graph.randomOrders(random));
    assertArrayEquals(
        graph.features(), permuted.permute(new NeuronAlignment(graph).orders(permuted)).features());
    List<KanGraph> copies =
        Stream.generate(() -> graph.permute(graph.randomOrders(random))).limit(6).toList();
    NeuronAlignment toMean = NeuronAlignment.toMeanOf(copies);
    assertEquals(
        0,
        move(new Reordered(new FlatKanMlp(parameters(), graph), toMean::orders), graph, permuted),
        1e-6);
  }

  @Test
  void reorderingGivesEachEdgeItsOwnLogitBack() {
    WeightSpaceNetwork sets = new DeepSets(parameters(), graph.channels(), 8);
    List<KanGraph> two = List.of(graph, graph);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      assertArrayEquals(
          sets.apply(tape, two).keepLogits().get().toFloats(),
          new Reordered(sets, g -> g.randomOrders(random))
              .apply(tape, two)
              .keepLogits()
              .get()
              .toFloats(),
          1e-5f);
    }
  }

  /** A KAN labelled with the gain of its first layer, one of whose hidden neurons is ignored. */
  private KanMember planted(int hidden) {
    double gain = 0.2 + 2 * random.nextDouble();
    int ignored = random.nextInt(hidden);
    Kan planted =
        Kan.random(List.of(2, hidden, 1), SplineBasis.uniform(5, 3, Range.UNIT), random)
            .withEdges(
                (at, edge) ->
                    edge.times(at.layer() == 0 ? gain : at.input() == ignored ? 1e-5 : 1));
    double[][] inputs = NumberTables.uniform(30, List.of(Range.UNIT, Range.UNIT), random);
    return new KanMember(planted, inputs, Metadata.of(Map.of("gain", gain)));
  }

  @Test
  void wsKanBeatsTheMlpOnALabelAndDeepSetsOnAMaskThatNeedsTheGraph() {
    TrainedZoo zoo =
        TrainedZoo.train(
            recipe -> number -> planted(recipe.hidden()),
            KanRecipe.CLASSIFIER.withHidden(4),
            120,
            Progress.NONE);
    WsKanPredictor.Heads both = new WsKanPredictor.Heads(zoo.predicting("gain").labels(), true);
    Map<String, Double> r2 = new HashMap<>();
    Map<String, Double> auc = new HashMap<>();
    for (KanMethod contender : KanMethod.all(zoo, WsKanArchitecture.sized(16, 2), 1)) {
      if (Set.of("WS-KAN", "DeepSets", "MLP").contains(contender.name())) {
        WsKanPredictor trained = contender.train(zoo, both, 40, quickSettings());
        r2.put(contender.name(), trained.scores(zoo.test().samples()).get("gain.r2"));
        auc.put(contender.name(), trained.maskScores(zoo.test().samples()).auc());
      }
    }
    assertTrue(requireNonNull(r2.get("WS-KAN")) > requireNonNull(r2.get("MLP")), r2.toString());
    assertTrue(
        requireNonNull(auc.get("WS-KAN")) > requireNonNull(auc.get("DeepSets")), auc.toString());
  }

  @Test
  void shapKanRunsWithEveryBaseline() throws IOException {
    List<ResultTable> tables = quick("shapkan");
    assertEquals(8, tables.size());
    ResultTable drift = tables.get(0);
    for (String function : List.of("product", "bessel", "phase", "complex")) {
      double own = drift.number("ShapKAN", function);
      assertTrue(0 < own && own < drift.number("random", function), drift.toMarkdown());
    }
    ResultTable images = tables.get(6);
    assertEquals(7, images.rows().size());
    assertTrue(images.number("random", "50%") < images.number("random", "0%"));
    assertTrue(images.number("MLP, smallest weights", "0%") > 0.3);
  }

  @Test
  void wsKanRunsWithEveryBaseline() throws IOException {
    List<ResultTable> tables = quick("ws-kan");
    assertEquals(8, tables.get(0).rows().size());
    assertArmsDiffer(tables.get(0), "width 8");
    assertScoredOnWiderKans(tables.get(0), "WS-KAN");
    assertTrue(
        tables.get(1).number("oracle", "edges kept")
            < tables.get(1).number("no pruning", "edges kept"));
  }

  @Test
  void theInrTasksAddTheTransformer() throws IOException {
    List<ResultTable> tables = quick("ws-kan-inr");
    assertEquals(List.of(9, 9), tables.stream().map(table -> table.rows().size()).toList());
    assertArmsDiffer(tables.get(1), "width 8");
    assertScoredOnWiderKans(tables.get(1), "transformer");
  }

  /** A width that training never saw is the harder one. */
  private static void assertScoredOnWiderKans(ResultTable r2, String method) {
    assertTrue(r2.number(method, "width 12") < r2.number(method, "width 8"), r2.toMarkdown());
  }
}
