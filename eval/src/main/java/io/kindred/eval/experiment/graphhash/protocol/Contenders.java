package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.retrieval.CoordinateMaps;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.FourierFeatures;
import io.kindred.hashing.RankPositions;
import io.kindred.hashing.SortedCoordinates;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;

/** GraphHash and the five baselines, all on the paper's encoder, each with its variants. */
record Contenders(CaseRun run, EmbeddedCorpus corpus) {
  private static final List<Integer> TABLES = List.of(1, 3, 10);
  private static final List<Integer> PROBES = List.of(2, 8);

  /** Builds a method's variants, by a description of each. */
  interface Method {
    Map<String, Retriever> variants() throws IOException;
  }

  Map<String, Method> byName() {
    Map<String, Method> methods = new LinkedHashMap<>();
    methods.put("GraphHash", () -> tables("learned", corpus.paperCodes()));
    methods.put("FourierHashNet", this::fourierHashNet);
    methods.put("random hyperplanes", this::randomHyperplanes);
    methods.put("IVF", this::invertedFiles);
    methods.put("HNSW", this::proximityGraphs);
    methods.put(
        "random choice",
        () -> Map.of("none", Retriever.atRandom(corpus.graphs().size(), run.random())));
    return methods;
  }

  private Map<String, Retriever> tables(String name, HashTables.Coder coder) {
    Map<String, Retriever> variants = new LinkedHashMap<>();
    for (int count : TABLES) {
      HashTables.Shape shape = HashTables.Shape.ofTables(count);
      variants.put(
          name + ", tables " + count, new HashTables(corpus.graphs(), coder, shape, run.random()));
    }
    return variants;
  }

  /** GraphHash's features, maps and hyperplanes, but of the pooled vector. */
  private Map<String, Retriever> fourierHashNet() {
    Map<String, Retriever> variants = new LinkedHashMap<>();
    for (NodePooling pooling : NodePooling.values()) {
      Function<Embedded, SortedCoordinates> view = pooling.levels(corpus.graphs());
      CoordinateMaps maps = learn(view, FourierFeatures.FREQUENCIES);
      CoordinateHasher hasher = maps.hasher(new CoordinateHasher.Tables(1, 1), run.random());
      variants.putAll(
          tables(pooling.toString(), (graph, side) -> hasher.codes(view.apply(graph), side)));
    }
    return variants;
  }

  /** Learns maps and hyperplanes for a view of the graphs, as the paper's encoder does. */
  CoordinateMaps learn(Function<Embedded, SortedCoordinates> view, int frequencies) {
    CoordinateMaps.Examples examples =
        new TrainingSplit(corpus.data(), run.spec.criterion())
            .examples(graph -> view.apply(Embedded.of(graph, corpus.encoder())));
    Random random = run.random();
    FourierFeatures features =
        FourierFeatures.draw(
            corpus.ranking().cost(),
            RankPositions.spanning(examples.items()),
            frequencies,
            FourierFeatures.CUTOFF,
            random);
    return CoordinateMaps.learn(
        features, examples, CoordinateMaps.stepsFor(corpus.data().sample().size()), random);
  }

  private Map<String, Retriever> randomHyperplanes() {
    Map<String, Retriever> variants = new LinkedHashMap<>();
    for (NodePooling pooling : NodePooling.values()) {
      variants.putAll(
          tables(
              "centred " + pooling,
              pooling.randomHyperplanes(corpus.graphs(), true, run.random())));
    }
    // Through the origin, the sum has the mean's signs.
    variants.putAll(
        tables("mean", NodePooling.MEAN.randomHyperplanes(corpus.graphs(), false, run.random())));
    return variants;
  }

  private Map<String, Retriever> invertedFiles() {
    Map<String, Retriever> variants = new LinkedHashMap<>();
    for (NodeIndex.Metric metric : NodeIndex.Metric.values()) {
      IntFunction<Retriever> file =
          new NodeIndex(corpus.graphs(), metric).invertedFile(run.random());
      PROBES.forEach(probes -> variants.put(metric + ", probes " + probes, file.apply(probes)));
    }
    return variants;
  }

  private Map<String, Retriever> proximityGraphs() throws IOException {
    Map<String, Retriever> variants = new LinkedHashMap<>();
    for (NodeIndex.Metric metric : NodeIndex.Metric.values()) {
      variants.put(
          metric.toString(),
          new NodeIndex(corpus.graphs(), metric).proximityGraph(run.settings.seed()));
    }
    return variants;
  }
}
