package io.kindred.cli.eval;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.eval.bench.Benchmarks;
import io.kindred.eval.bench.server.CrashBenchmark;
import io.kindred.eval.bench.server.HttpBenchmark;
import io.kindred.eval.bench.server.SoakBenchmark;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.Experiments;
import io.kindred.index.InvalidRequestException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Score runs and collections; run experiments and benchmarks.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      ScoreRunCommand.class,
      SweepCommand.class,
      EvalCommand.RunExperiment.class,
      EvalCommand.RunBenchmark.class
    })
public final class EvalCommand extends Subcommand {
  @Override
  protected void run(Console console) {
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
    @Option(names = "--duration", paramLabel = "TIME", description = "For soak; by default 10m.")
    @Nullable String duration;

    @Option(names = "--rounds", paramLabel = "N", description = "For crash; by default 200.")
    @Nullable Integer rounds;

    @Spec @Nullable CommandSpec command;

    @Override
    List<Experiment> choices() {
      if (duration != null && !"soak".equals(name)) {
        throw new InvalidRequestException("--duration applies to soak");
      } else if (rounds != null && (rounds < 1 || !"crash".equals(name))) {
        throw new InvalidRequestException("--rounds applies to crash, and is at least 1");
      }
      List<Experiment> all = new ArrayList<>(Benchmarks.all());
      all.add(new HttpBenchmark());
      all.add(new SoakBenchmark(duration == null ? null : Arguments.duration(duration)));
      Class<?> main = Objects.requireNonNull(command).root().userObject().getClass();
      all.add(new CrashBenchmark(main, rounds));
      return all;
    }
  }
}
