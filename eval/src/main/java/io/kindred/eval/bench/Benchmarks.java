package io.kindred.eval.bench;

import io.kindred.eval.bench.similar.ActivityBenchmark;
import io.kindred.eval.bench.similar.ApproximateBenchmark;
import io.kindred.eval.bench.similar.BucketBenchmark;
import io.kindred.eval.bench.similar.CodeBenchmark;
import io.kindred.eval.bench.similar.NeighbourBenchmark;
import io.kindred.eval.bench.similar.TanimotoBenchmark;
import io.kindred.eval.experiment.Experiment;
import java.util.List;

/** The benchmarks of {@code kindred eval bench}. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Every benchmark, in the order listed to users. */
  public static List<Experiment> all() {
    return List.of(
        new RdkitBenchmark(),
        new SmartsBenchmark(),
        new StereoBenchmark(),
        new CdkBenchmark(),
        new UserQueryBenchmark(),
        new NetworkBenchmark(),
        new ScreenBenchmark(),
        new EditBenchmark(),
        new ActivityBenchmark(),
        new NeighbourBenchmark(),
        new CodeBenchmark(),
        new BucketBenchmark(),
        new TanimotoBenchmark(),
        new PairsBenchmark(),
        new ApproximateBenchmark(),
        new ScaleBenchmark(),
        new KernelBenchmark(),
        new LargeModelBenchmark(),
        new TrainingStepBenchmark());
  }
}
