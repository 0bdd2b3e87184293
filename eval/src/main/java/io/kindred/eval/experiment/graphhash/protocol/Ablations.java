package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.retrieval.CoordinateMaps;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.hashing.AffineMap;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.FourierFeatures;
import io.kindred.hashing.TransportDistance;
import io.kindred.hashing.VectorSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** The paper's GraphHash with one setting changed at a time, on the test queries. */
final class Ablations {
  private static final int PAPER_DIMENSION = 10;
  private static final HashTables.Shape PAPER_SHAPE = HashTables.Shape.ofTables(PAPER_DIMENSION);
  private static final CoordinateHasher.Tables UNUSED_TABLES = new CoordinateHasher.Tables(1, 1);

  /** The corpus graphs on which the sorted and the aligned distance are compared. */
  private static final int COMPARED = 100;

  /** A curve's area under one setting. */
  record Variant(String knob, int value, double area) {}

  /** The scans of an encoder of one dimension, and its mean distances a coordinate. */
  record Dimension(int value, double alignedMap, double sortedMap, double aligned, double sorted) {}

  private final CaseRun run;
  private final Dataset data;
  private final List<Variant> variants = new ArrayList<>();

  private Ablations(CaseRun run) throws IOException {
    this.run = run;
    data = Generator.generate(run);
  }

  static List<ResultTable> tables(List<Case> cases, Experiment.Settings settings)
      throws IOException {
    List<ResultTable> tables = new ArrayList<>();
    for (Case each : cases) {
      Ablations ablations = new Ablations(new CaseRun(each, settings));
      tables.addAll(ablations.hashingTables());
      tables.add(ablations.dimensionTable());
    }
    return tables;
  }

  private List<ResultTable> hashingTables() throws IOException {
    Map<String, ResultTable> byKnob = new LinkedHashMap<>();
    Map<String, SummaryStatistics> seeds = new LinkedHashMap<>();
    for (Variant variant : run.resume("hashing", Variant[].class, this::varyHashing)) {
      if (variant.knob.startsWith("random")) {
        seeds.computeIfAbsent(variant.knob, knob -> new SummaryStatistics()).addValue(variant.area);
      } else {
        byKnob
            .computeIfAbsent(
                variant.knob,
                knob -> new ResultTable(run.spec.title() + ": " + knob, knob, "MAP area"))
            .add(variant.value, variant.area);
      }
    }
    ResultTable spread =
        new ResultTable(
            run.spec.title() + ": seeds", "hashing", "seeds", "MAP area", "standard deviation");
    seeds.forEach(
        (name, areas) ->
            spread.add(name, areas.getN(), areas.getMean(), areas.getStandardDeviation()));
    return Stream.concat(byKnob.values().stream(), Stream.of(spread)).toList();
  }

  private Variant[] varyHashing() throws IOException {
    EmbeddedCorpus corpus = embed(PAPER_DIMENSION);
    Reranking test = new Reranking(corpus, data.splits().test(), corpus.aligned());
    BiFunction<HashTables.Coder, HashTables.Shape, Double> area =
        (coder, shape) -> test.area(new HashTables(corpus.graphs(), coder, shape, run.random()));
    for (int bits : values(2, 4, 8, 10, 16, 32, 64)) {
      add(
          "code bits",
          bits,
          area.apply(corpus.paperCodes(), new HashTables.Shape(PAPER_DIMENSION, bits)));
    }
    for (int tables : values(1, 3, 5, 7, 10)) {
      add("tables", tables, area.apply(corpus.paperCodes(), HashTables.Shape.ofTables(tables)));
    }
    ToDoubleFunction<CoordinateHasher> ofHasher =
        hasher -> area.apply(EmbeddedCorpus.codes(hasher), PAPER_SHAPE);
    Contenders learner = new Contenders(run, corpus);
    for (int frequencies : values(1, FourierFeatures.FREQUENCIES, 3, 30)) {
      CoordinateMaps maps = learner.learn(Embedded::coordinates, frequencies);
      add(
          "frequencies",
          frequencies,
          ofHasher.applyAsDouble(maps.hasher(UNUSED_TABLES, run.random())));
      if (frequencies == FourierFeatures.FREQUENCIES) {
        varySeeds(maps, ofHasher);
      }
    }
    variants.sort(Comparator.comparing(Variant::knob).thenComparing(Variant::value));
    return variants.toArray(Variant[]::new);
  }

  private void varySeeds(CoordinateMaps maps, ToDoubleFunction<CoordinateHasher> area) {
    Random random = run.random();
    for (int seed : values(IntStream.rangeClosed(1, 10).toArray())) {
      AffineMap planes = AffineMap.randomHyperplanes(maps.query().outputs(), Long.SIZE, random);
      CoordinateMaps redrawn =
          new CoordinateMaps(maps.features(), maps.query(), maps.corpus(), planes);
      add(
          "random hyperplanes, learned maps",
          seed,
          area.applyAsDouble(redrawn.hasher(UNUSED_TABLES, random)));
      add(
          "random hyperplanes, no maps",
          seed,
          area.applyAsDouble(CoordinateHasher.random(maps.features(), UNUSED_TABLES, random)));
    }
  }

  private void add(String knob, int value, double area) {
    variants.add(new Variant(knob, value, area));
    run.progress("hashing variants", variants.size(), 0);
  }

  private ResultTable dimensionTable() throws IOException {
    ResultTable table =
        new ResultTable(
            run.spec.title() + ": dimension",
            "D",
            "MAP, aligned",
            "MAP, sorted",
            "gap a coordinate",
            "sorted over aligned");
    for (int value : values(2, PAPER_DIMENSION, 5, 20).stream().sorted().toList()) {
      Dimension found = run.resume("dimension " + value, Dimension.class, () -> measure(value));
      table.add(
          value,
          found.alignedMap,
          found.sortedMap,
          found.aligned - found.sorted,
          found.sorted / found.aligned);
    }
    return table;
  }

  private Dimension measure(int dimension) throws IOException {
    EmbeddedCorpus corpus = embed(dimension);
    List<Dataset.Judged> test = data.splits().test();
    TransportDistance distance = new TransportDistance(corpus.ranking().cost());
    SummaryStatistics aligned = new SummaryStatistics();
    SummaryStatistics sorted = new SummaryStatistics();
    for (Dataset.Judged judged : test) {
      VectorSet query = corpus.encoder().nodeVectors(judged.graph());
      for (Embedded graph : corpus.graphs().stream().limit(COMPARED).toList()) {
        aligned.addValue(distance.exact(query, graph.nodes()) / dimension);
        sorted.addValue(distance.sorted(query, graph.nodes()) / dimension);
      }
    }
    return new Dimension(
        dimension,
        new Reranking(corpus, test, corpus.aligned()).scan().map(),
        new Reranking(corpus, test, corpus.sorted()).scan().map(),
        aligned.getMean(),
        sorted.getMean());
  }

  private EmbeddedCorpus embed(int dimension) throws IOException {
    Relevance relevance = new TrainingSplit(data, run.spec.criterion());
    TrainingSettings training = run.paperTraining().withOption("dimension", dimension);
    return EmbeddedCorpus.of(data, run.encoder(data, relevance, training));
  }

  /** A quick run tries the first two. */
  private List<Integer> values(int... all) {
    return Arrays.stream(all).limit(run.settings.quick() ? 2 : all.length).boxed().toList();
  }
}
