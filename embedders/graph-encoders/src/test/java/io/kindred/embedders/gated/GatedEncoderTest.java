package io.kindred.embedders.gated;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.LabelInclusion;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class GatedEncoderTest {
  private static final GatedEncoderType TYPE = new GatedEncoderType();
  private static final TrainingSettings BRIEF = TrainingSettings.seeded(1).withSteps(4);
  private static final List<Graph> SAMPLE = sample();
  private static final Encoder<Graph> TRAINED = TYPE.train(SAMPLE, LabelInclusion.HINGE, BRIEF);

  private final Random random = TestSeed.random();

  private static List<Graph> sample() {
    Random random = new Random(1);
    return Stream.generate(() -> RandomGraphs.any(random, 10)).limit(60).toList();
  }

  private static byte[] levels(Encoder<Graph> encoder, Graph graph) {
    return encoder.encode(graph).coordinates().levels();
  }

  private static List<Integer> buckets(Encoder<Graph> encoder, Graph graph) {
    SortedCoordinates item = encoder.encode(graph).coordinates();
    return Stream.of(encoder.similarity(), encoder.taskRanking().orElseThrow())
        .map(Encoder.Ranking::hasher)
        .flatMap(hasher -> Stream.of(hasher.corpusBuckets(item), hasher.queryBuckets(item)))
        .flatMap(buckets -> Arrays.stream(buckets).boxed())
        .toList();
  }

  private static Graph path(Graph.Builder graph, String edgeLabel, String... nodeLabels) {
    Arrays.stream(nodeLabels).forEach(graph::addNode);
    for (int node = 1; node < nodeLabels.length; node++) {
      graph.addEdge(node - 1, node, edgeLabel);
    }
    return graph.build();
  }

  @Test
  void renumberingChangesNeitherLevelsNorBuckets() {
    for (int trial = 0; trial < 100; trial++) {
      Graph graph = RandomGraphs.any(random, 70);
      Graph renumbered = RandomGraphs.renumbered(random, graph);
      assertArrayEquals(levels(TRAINED, graph), levels(TRAINED, renumbered));
      assertEquals(buckets(TRAINED, graph), buckets(TRAINED, renumbered));
    }
  }

  @Test
  void seesLabelsAndDirection() {
    List<Graph> graphs =
        List.of(
            path(Graph.undirected(), "1", "C", "C", "N"),
            path(Graph.undirected(), "1", "C", "N", "C"),
            path(Graph.undirected(), "2", "C", "C", "N"),
            path(Graph.undirected(), "unseen", "C", "C", "N"),
            path(Graph.undirected(), "1", "C", "C", "Xe"),
            path(Graph.undirected(), "1", "C", "C", "Kr"),
            path(Graph.directed(), "1", "C", "C", "N"),
            path(Graph.directed(), "1", "N", "C", "C"));
    Stream<String> codes = graphs.stream().map(graph -> Arrays.toString(levels(TRAINED, graph)));
    assertEquals(graphs.size(), codes.distinct().count());
  }

  @Test
  void anEmptySampleGivesAnUntrainedEncoderForAnyGraph() {
    Encoder<Graph> encoder = TYPE.train(List.of(), LabelInclusion.HINGE, BRIEF);
    assertEquals(0L, encoder.provenance().asMap().get("steps"));
    for (int nodes : new int[] {0, 1, 2, 3000}) {
      Graph graph = RandomGraphs.of(random, nodes, nodes == 2);
      assertEquals(nodes, encoder.encode(graph).coordinates().ranks());
      assertFalse(buckets(encoder, graph).isEmpty());
    }
  }

  @Test
  void theSameTrainingGivesTheSameFileOnAnyNumberOfThreads() {
    TrainingSettings threads =
        new TrainingSettings(BRIEF.steps(), BRIEF.seed(), "simd", 4, Map.of(), Progress.NONE);
    assertArrayEquals(
        TRAINED.toBytes(), TYPE.train(SAMPLE, LabelInclusion.HINGE, threads).toBytes());
    assertEquals(4L, TRAINED.provenance().asMap().get("steps"));
  }

  @Test
  void aFileGivesTheEncoderBack() {
    Encoder<Graph> loaded = TYPE.read(EncoderFile.read(TRAINED.toBytes(), "a.enc"));
    for (Graph graph : SAMPLE) {
      assertEquals(buckets(TRAINED, graph), buckets(loaded, graph));
    }
    assertEquals(Graph.class, Encoders.read(TRAINED.toBytes(), "a.enc").input());
    byte[] hollow = EncoderFile.builder("gated", Task.CONTAINS).build().toBytes();
    assertEquals(
        "b.enc: the encoder file cannot be used: its setting 'layout' is missing or of a wrong type",
        assertThrows(InputException.class, () -> Encoders.read(hollow, "b.enc")).getMessage());
  }

  @ParameterizedTest
  @ValueSource(strings = {"coordinates", "random"})
  void thePapersFormHasOneTableForEachOfTenCoordinates(String hashing) {
    Relevance edit = new LabelInclusion(new Task(Task.Kind.EDIT, ""), new CoordinateCost(2, 1));
    TrainingSettings paper = BRIEF.withOption("preset", "paper").withOption("hashing", hashing);
    Encoder<Graph> encoder = TYPE.train(SAMPLE, edit, paper);
    Encoder.Ranking ranking = encoder.taskRanking().orElseThrow();
    assertEquals(edit.cost(), ranking.cost());
    assertEquals(10 << 10, ranking.hasher().bucketCount());
    int[] buckets = ranking.hasher().queryBuckets(encoder.encode(SAMPLE.get(0)).coordinates());
    assertArrayEquals(
        IntStream.range(0, 10).toArray(), Arrays.stream(buckets).map(b -> b >> 10).toArray());
  }

  @Test
  void refusesWhatItCannotLearn() {
    TrainingSettings misspelt = BRIEF.withOption("widht", 8);
    assertThrows(KindredException.class, () -> TYPE.train(SAMPLE, LabelInclusion.HINGE, misspelt));
    Relevance free = new LabelInclusion(new Task(Task.Kind.EDIT, ""), new CoordinateCost(0, 0));
    assertThrows(KindredException.class, () -> TYPE.train(SAMPLE, free, BRIEF));
    TrainingSettings wild = BRIEF.withOption("rate", 1e38);
    assertEquals(
        "training diverged within its first 4 steps; try a lower learning rate",
        assertThrows(KindredException.class, () -> TYPE.train(SAMPLE, LabelInclusion.HINGE, wild))
            .getMessage());
  }
}
