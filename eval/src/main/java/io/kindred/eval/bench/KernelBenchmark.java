package io.kindred.eval.bench;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.EditCosts;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.match.ContainsMatcher;
import io.kindred.index.match.CostUnits;
import io.kindred.index.match.Decision;
import io.kindred.index.match.EditSearch;
import io.kindred.index.match.Effort;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.match.Matcher;
import io.kindred.index.screen.Profile;
import io.kindred.index.screen.ScreenTerms;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.chem.Smiles;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The inner loops under JMH, with the Vector API and on plain loops. */
public final class KernelBenchmark implements Experiment {
  /** Each kernel on one pair of drug molecules. */
  @State(Scope.Thread)
  public static class Kernels {
    private static final String OMEPRAZOLE = "COc1ccc2[nH]c(S(=O)Cc3ncc(C)c(OC)c3C)nc2c1";
    private static final String LANSOPRAZOLE = "Cc1c(OCC(F)(F)F)ccnc1CS(=O)c1nc2ccccc2[nH]1";

    private final Graph graph = Smiles.parse(OMEPRAZOLE);
    private final byte[] stored = GraphCodec.encode(Smiles.parse(LANSOPRAZOLE));
    private final Encoder<Graph> encoder =
        new GatedEncoderType()
            .train(
                List.of(graph),
                ExactRelevance.containment(),
                TrainingSettings.seeded(1).withSteps(0));
    private final SortedCoordinates coordinates = encoder.encode(graph).coordinates();
    private final byte[] levels = encoder.encode(Smiles.parse(LANSOPRAZOLE)).coordinates().levels();
    private final Matcher matcher =
        new ContainsMatcher(Smiles.parse("CS(=O)c1nc2ccccc2[nH]1"), false);
    private final EditSearch search = new EditSearch(graph, new CostUnits(EditCosts.UNIT));
    private final Effort effort = new Effort(Deadline.NONE);
    private final PackedGraph packed = new PackedGraph().load(stored, 0);

    @Benchmark
    public Object embed() {
      return encoder.encode(graph);
    }

    @Benchmark
    public int[] fourierHash() {
      return encoder.similarity().hasher().corpusBuckets(coordinates);
    }

    @Benchmark
    public double distance() {
      return coordinates.distanceTo(levels, 0, levels.length, CoordinateCost.EQUAL);
    }

    @Benchmark
    public int[] screenTerms() {
      return ScreenTerms.local().of(packed, Profile.of(packed));
    }

    @Benchmark
    public Decision containment() {
      return matcher.test(stored, 0, effort);
    }

    @Benchmark
    public Decision editWithinSix() {
      return search.load(stored, 0).within(0, 6 * CostUnits.GRAIN, effort);
    }
  }

  @Override
  public String name() {
    return "kernels";
  }

  @Override
  public String description() {
    return "embedding, hashing, distances and matching under JMH, with and without the Vector API";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    Map<String, Double> vector = measure(settings, "--add-modules=jdk.incubator.vector");
    Map<String, Double> plain = measure(settings, "-Xshare:auto");
    ResultTable table =
        new ResultTable("Microseconds a call", "kernel", "Vector API", "plain loops", "ratio");
    vector.forEach(
        (name, micros) -> {
          double without = requireNonNull(plain.get(name));
          table.add(name, micros, without, without / micros);
        });
    return List.of(table);
  }

  private static Map<String, Double> measure(Settings settings, String jvmOption) {
    TimeValue iteration = TimeValue.milliseconds(settings.quick() ? 10 : 1000);
    var options =
        new OptionsBuilder()
            .include(settings.quick() ? "Kernels.distance" : "Kernels")
            .mode(org.openjdk.jmh.annotations.Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .jvmArgs(jvmOption, "-XX:+UseParallelGC")
            .warmupIterations(6)
            .warmupTime(iteration)
            .measurementIterations(2)
            .measurementTime(iteration)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    Map<String, Double> micros = new TreeMap<>();
    try {
      for (RunResult result : new Runner(options).run()) {
        micros.put(result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore());
      }
    } catch (RunnerException e) {
      throw new KindredException("JMH failed: " + e.getMessage(), e);
    }
    return micros;
  }
}
