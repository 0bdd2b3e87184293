package io.kindred.cli;

import io.kindred.eval.Experiment;
import io.kindred.eval.Experiments;
import io.kindred.eval.bench.Benchmarks;
import io.kindred.index.InvalidRequestException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    description = "Score runs and collections; run experiments and benchmarks.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      ScoreRunCommand.class,
      SweepCommand.class,
      EvalCommand.RunExperiment.class,
      EvalCommand.RunBenchmark.class
    })
final class EvalCommand extends Subcommand {
  @Override
  void run(Console console) {
    throw new InvalidRequestException("say what to run: eval run, collection, experiment or bench");
  }

  @Command(name = "experiment", description = "Measure a method's quality beside its baselines.")
  static final class RunExperiment extends MeasureCommand {
    @Override
    List<Experiment> choices() {
      return Experiments.all();
    }
  }

  @Command(name = "bench", description = "Measure speed beside a peer, in one run.")
  static final class RunBenchmark extends MeasureCommand {
    @Override
    List<Experiment> choices() {
      return Benchmarks.all();
    }
  }
}
