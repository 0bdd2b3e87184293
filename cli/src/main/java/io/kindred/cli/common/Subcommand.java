package io.kindred.cli.common;

import static java.util.Objects.requireNonNull;

import io.kindred.index.InvalidRequestException;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command has: a help option, and a console that is tidied when it ends. */
@Command(sortOptions = false, abbreviateSynopsis = true)
public abstract class Subcommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Does the work. A failure is a {@link KindredException}. */
  protected abstract void run(Console console) throws IOException;

  @Override
  public final Integer call() throws IOException {
    var line = requireNonNull(spec).commandLine();
    try (Console console = new Console(line.getOut(), line.getErr())) {
      run(console);
    } catch (Console.ReaderGone e) {
      // As after head, which is no failure.
    }
    return 0;
  }

  /** Refuses the call unless at most one of the named options was given. */
  public static void requireAtMostOne(String options, boolean... given) {
    if (IntStream.range(0, given.length).filter(i -> given[i]).count() > 1) {
      throw new InvalidRequestException("give only one of " + options);
    }
  }
}
