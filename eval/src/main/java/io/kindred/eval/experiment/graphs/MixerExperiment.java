package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.baseline.Gin;
import io.kindred.embedders.mixer.GraphMlpMixer;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.NodePositions;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.train.Split;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Graph MLP-Mixer with and without overlap and positions, on ZINC and on skip-link graphs. */
public final class MixerExperiment implements Experiment {
  private static final int SEEDS = 2;
  private static final int WALK_STEPS = 20;
  private static final int[] SKIPS = {2, 3, 4, 5, 6, 9, 11, 12, 13, 16};
  private static final int RING = 41;
  private static final int FOLDS = 5;

  @Override
  public String name() {
    return "graph-mlp-mixer";
  }

  @Override
  public String description() {
    return "Graph MLP-Mixer against GINE on ZINC, and on circular skip-link graphs";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    return List.of(zinc(settings), skipLinks(settings));
  }

  private static ResultTable zinc(Settings settings) throws IOException {
    RegressionData zinc =
        MoleculeData.zinc(
            settings,
            settings.quick()
                ? new RegressionData.Sizes(16, 8, 8)
                : new RegressionData.Sizes(2000, 200, 500));
    // Each network has the rate, of 0.005 and 0.01, that did better on the validation molecules.
    String training = "width=32 layers=2 epochs=20 regression=absolute ";
    Arm starred =
        new Arm(
            "starred, 32 patches",
            new GraphMlpMixer(),
            training + "rate=0.005 patches=32 partitions=5");
    Arm coarse = starred.with("starred, 16 patches", "patches=16");
    ResultTable table =
        new RegressionStudy(settings, "ZINC", SEEDS, seed -> zinc)
            .add(starred)
            .add(coarse)
            .add(coarse.with("16 patches, no overlap", "hops=0"))
            .add(coarse.with("16 patches, no node positions", "position=none"))
            .table();
    RegressionData positioned =
        new RegressionData(
            withWalks(zinc.training()), withWalks(zinc.validation()), withWalks(zinc.test()));
    Arm gine =
        new Arm(
            "GINE, the same positions",
            new Gin(),
            training + "rate=0.01 norm=batch structure=false pooling=mean");
    ResultTable baselines =
        new RegressionStudy(settings, "ZINC with walks", SEEDS, seed -> positioned)
            .add(gine)
            .add(gine.with("GINE, the same positions, sum readout", "pooling=sum"))
            .table();
    baselines.rows().stream().skip(1).forEach(row -> table.add(row.toArray()));
    return table;
  }

  private static List<Example> withWalks(List<Example> examples) {
    return examples.stream()
        .map(
            each ->
                each.withAttributes(
                    NodePositions.Kind.RANDOM_WALK.encode(Adjacency.of(each.graph()), WALK_STEPS)))
        .toList();
  }

  /** Three folds train, one validates and one tests, in turn. */
  private static ResultTable skipLinks(Settings settings) throws IOException {
    Random random = new Random(settings.seed());
    int copies = settings.quick() ? 1 : 3;
    List<List<Example>> folds =
        Stream.generate(
                () ->
                    IntStream.range(0, copies * SKIPS.length)
                        .mapToObj(i -> skipLinkGraph(SKIPS[i % SKIPS.length], random))
                        .toList())
            .limit(FOLDS)
            .toList();
    ScoreStudy.Trial trial =
        (architecture, given, fold) -> {
          List<Example> training = new ArrayList<>();
          IntStream.range(2, FOLDS)
              .forEach(later -> training.addAll(folds.get((fold + later) % FOLDS)));
          Split<Example> known = new Split<>(training, folds.get((fold + 1) % FOLDS));
          return NodeData.accuracy(
              new PropertyTraining(architecture, known, given).predictor(), folds.get(fold));
        };
    // In canonical order the copies of a graph would be one, and the test would be of memory.
    String training =
        "width=16 layers=2 epochs=25 batch=15 rate=0.02 patience=0 canonical=false structure=false ";
    String title = "CSL: %d renumbered graphs".formatted(FOLDS * copies * SKIPS.length);
    return new ScoreStudy(settings, title, FOLDS, "accuracy %")
        .add(
            trial,
            new Arm("starred", new GraphMlpMixer(), training + "patches=8 partitions=5"),
            new Arm("GIN, no positions", new Gin(), training + "norm=batch"))
        .table();
  }

  /** A ring in which each node is also joined to the one so many places on, numbered at random. */
  private static Example skipLinkGraph(int skip, Random random) {
    List<Integer> ring = new ArrayList<>(IntStream.range(0, RING).boxed().toList());
    Collections.shuffle(ring, random);
    Graph.Builder graph = Graph.undirected();
    ring.forEach(node -> graph.addNode(""));
    for (int place = 0; place < RING; place++) {
      graph.addEdge(ring.get(place), ring.get((place + 1) % RING), "");
      graph.addEdge(ring.get(place), ring.get((place + skip) % RING), "");
    }
    return Example.ofGraph(graph.build(), Metadata.of(Map.of(NodeData.CLASS, "skip " + skip)));
  }
}
