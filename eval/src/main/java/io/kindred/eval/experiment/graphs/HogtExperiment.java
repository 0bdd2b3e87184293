package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.hogt.Hogt;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.property.LinkTraining;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** HOGT with and without neighbours, where they mislead (web pages) and where they help (Cora). */
public final class HogtExperiment implements Experiment {
  private static final int SPLITS = 5;
  private static final String EPOCHS = "epochs=100 patience=0 ";

  /** Chosen on validation nodes. Only the baselines on Cora do better with a tenth of it. */
  private static final String PENALTY = "penalty=5e-3";

  private static final Arm LOCAL =
      new Arm(
          "HOGT, local on",
          new Hogt(),
          "width=64 layers=2 walk=5 ratio=0.2 dropout=0.5 canonical=false " + EPOCHS + PENALTY);
  private static final Arm GLOBAL = LOCAL.with("HOGT, local off", "local=false");
  private static final Arm MLP = NodeData.MLP.with("MLP", EPOCHS + PENALTY);
  private static final Arm GCN = NodeData.GCN.with("GCN", EPOCHS + PENALTY);

  /** One edge in this many is held out to validate on, and one to test on. */
  private static final int HELD_OUT = 10;

  @Override
  public String name() {
    return "hogt";
  }

  @Override
  public String description() {
    return "HOGT against an MLP and a GCN on the nodes of Texas, Wisconsin and Cora, and on links";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    // Even three steps on Cora take seconds.
    NodeData cora = NodeData.read(settings, settings.quick() ? "texas" : "cora");
    Arm coraMlp = NodeData.MLP.with("MLP", EPOCHS);
    Arm coraGcn = NodeData.GCN.with("GCN", EPOCHS);
    return List.of(
        NodeData.read(settings, "texas")
            .classify(
                settings,
                SPLITS,
                GLOBAL,
                LOCAL,
                MLP,
                GCN,
                GLOBAL.with("local off, clusters", "sampler=clusters"),
                GLOBAL.with("local off, learned", "sampler=learned"),
                GLOBAL.with("local off, no C2C", "c2c=false")),
        NodeData.read(settings, "wisconsin").classify(settings, SPLITS, GLOBAL, LOCAL, MLP, GCN),
        cora.classify(settings, 1, LOCAL, coraGcn),
        resplit(cora, settings.seed()).classify(settings, 1, GLOBAL, LOCAL, coraMlp, coraGcn),
        links(settings, cora));
  }

  /** The paper's protocol: three fifths of the nodes train, one validates and one tests. */
  private static NodeData resplit(NodeData data, long seed) {
    List<String> fifths = List.of("train", "train", "train", "val", "test");
    List<List<String>> parts = new ArrayList<>();
    for (int node = 0; node < data.graph().nodeCount(); node++) {
      parts.add(List.of(fifths.get(node % fifths.size())));
    }
    Collections.shuffle(parts, new Random(seed));
    return new NodeData(
        data.name() + ", split 60:20:20", data.graph(), data.words(), data.classes(), parts);
  }

  private static ResultTable links(Settings settings, NodeData data) throws IOException {
    Graph whole = data.graph();
    Random random = new Random(settings.seed());
    List<Integer> edges = new ArrayList<>(IntStream.range(0, whole.edgeCount()).boxed().toList());
    Collections.shuffle(edges, random);
    int held = edges.size() / HELD_OUT;
    Function<List<Integer>, LinkTraining.Pairs> pairs =
        part ->
            LinkTraining.Pairs.against(
                part.stream().mapToInt(whole::source).toArray(),
                part.stream().mapToInt(whole::target).toArray(),
                Adjacency.of(whole),
                random);
    LinkTraining.Pairs validation = pairs.apply(edges.subList(0, held));
    LinkTraining.Pairs test = pairs.apply(edges.subList(held, 2 * held));
    Graph.Builder builder = Graph.undirected();
    IntStream.range(0, whole.nodeCount()).forEach(node -> builder.addNode(""));
    edges.stream()
        .skip(2L * held)
        .forEach(edge -> builder.addEdge(whole.source(edge), whole.target(edge), ""));
    Graph known = builder.build();
    String options = "epochs=50 patience=0 warm-up=5 width=32 dropout=0.2 rate=0.01 penalty=0";
    return new ScoreStudy(settings, "%s: %d held-out links".formatted(data.name(), held), 1, "AUC")
        .add(
            (architecture, given, run) ->
                new double[] {
                  new LinkTraining(architecture, known, data.words(), validation, given).area(test)
                },
            LOCAL.with("HOGT, one community", options + " sampler=whole"),
            NodeData.GCN.with("GCN", options))
        .table();
  }
}
