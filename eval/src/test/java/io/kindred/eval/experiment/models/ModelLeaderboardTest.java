package io.kindred.eval.experiment.models;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.Journal;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelLeaderboardTest {
  /** Five classes of nine runs, with two checkpoints each. */
  private static List<LabelledNetwork> models() {
    Random random = new Random(1);
    return IntStream.range(0, 90)
        .mapToObj(
            i ->
                new LabelledNetwork(
                    NetworkBuilder.mlp(random, Activation.RELU, 1, 1)
                        .withSource(Integer.toString(i / 2 % 5)),
                    Metadata.of(Map.of(Fold.CLASS, i / 2 % 5, LabelledNetwork.RUN, i / 2))))
        .toList();
  }

  private static Set<Object> runs(List<LabelledNetwork> models) {
    return models.stream()
        .map(model -> model.labels().asMap().get(LabelledNetwork.RUN))
        .collect(Collectors.toSet());
  }

  @Test
  void eachRunIsAQueryOnceAndThenNeitherTrainedOnNorSearched() {
    List<Object> asked = new ArrayList<>();
    for (int part = 0; part < Fold.PARTS; part++) {
      Fold fold = Fold.of(models(), part, 1);
      assertEquals(90, fold.queries().size() + fold.gallery().size());
      assertTrue(Collections.disjoint(runs(fold.queries()), runs(fold.gallery())));
      assertTrue(
          Collections.disjoint(
              runs(fold.collection().training()), runs(fold.collection().validation())));
      assertEquals(
          5, fold.collection().validation().stream().map(Fold::classOf).distinct().count());
      asked.addAll(runs(fold.queries()));
    }
    assertEquals(45, asked.size());
    assertEquals(45, Set.copyOf(asked).size());
  }

  @Test
  void aPerfectRankingScoresOneAndTiesScoreChance() {
    Fold fold = Fold.of(models(), 0, 1);
    assertEquals(
        1,
        precision(
            fold,
            fold.distances(NeuralNetwork::source, (query, item) -> query.equals(item) ? 0 : 1)));
    assertEquals(
        0.2, precision(fold, fold.distances(NeuralNetwork::source, (query, item) -> 0)), 0.08);
  }

  private static double precision(Fold fold, double[][] distances) {
    return fold.judge(distances, new Random(1)).stream()
        .mapToDouble(ranking -> ranking.precision(10))
        .average()
        .orElseThrow();
  }

  @Test
  void everyModelEncoderIsRankedOrRefusesAndARunResumes(@TempDir Path folder) throws IOException {
    Experiment.Settings settings =
        new Experiment.Settings(folder, folder, 1, true, Progress.NONE, new Journal(folder));
    List<ResultTable> tables = new ModelLeaderboard().run(settings);
    List<Object> ranked = tables.get(0).column("Method");
    assertEquals(List.of("ws-kan"), tables.get(1).column("Method"));
    Encoders.all().stream()
        .filter(type -> type instanceof ModelEncoderType && !type.name().equals("ws-kan"))
        .forEach(type -> assertTrue(ranked.contains(type.name()), type.name()));
    assertTrue(ranked.containsAll(List.of("lineage", "raw cosine", "weight statistics")));
    assertEquals(0.1, tables.get(0).number("chance", "P@5"), 0.01);
    assertEquals(tables.get(0).rows(), new ModelLeaderboard().run(settings).get(0).rows());
  }
}
