package io.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.cli.collection.BackupCommand;
import io.kindred.cli.collection.CheckCommand;
import io.kindred.cli.collection.DeleteCommand;
import io.kindred.cli.collection.DumpCommand;
import io.kindred.cli.collection.EmbedCommand;
import io.kindred.cli.collection.IndexCommand;
import io.kindred.cli.collection.InfoCommand;
import io.kindred.cli.collection.InspectCommand;
import io.kindred.cli.collection.ListCommand;
import io.kindred.cli.collection.MergeCommand;
import io.kindred.cli.collection.ReindexCommand;
import io.kindred.cli.collection.UpdateCommand;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.demo.DemoCommand;
import io.kindred.cli.eval.EvalCommand;
import io.kindred.cli.prune.PruneCommand;
import io.kindred.cli.search.CompareCommand;
import io.kindred.cli.search.OriginCommand;
import io.kindred.cli.search.PairsCommand;
import io.kindred.cli.search.SearchCommand;
import io.kindred.cli.serve.LoadCommand;
import io.kindred.cli.serve.PublishCommand;
import io.kindred.cli.serve.ServeCommand;
import io.kindred.cli.train.DirectionsCommand;
import io.kindred.cli.train.EncodersCommand;
import io.kindred.cli.train.PredictCommand;
import io.kindred.cli.train.TrainCommand;
import io.kindred.cli.train.ZooCommand;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.KindredException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The entry point. Exits with 0 on success, 1 on failure and 2 on a wrong call. */
@Command(
    name = "kindred",
    description = "Search graphs and trained models. New here? Try: kindred demo",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  static final int FAILURE = 1;
  static final int WRONG_CALL = 2;

  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "index",
          "search",
          "compare",
          "origin",
          "pairs",
          "inspect",
          "info",
          "list",
          "update",
          "delete",
          "dump",
          "embed",
          "reindex",
          "merge",
          "check",
          "backup",
          "serve",
          "load",
          "publish",
          "train",
          "predict",
          "directions",
          "prune",
          "encoders",
          "zoo",
          "eval",
          "completion");

  private Main() {}

  /** Made by name, so that a run loads and inspects only the command that it needs. */
  private static Object command(String name) {
    return switch (name) {
      case "demo" -> new DemoCommand();
      case "index" -> new IndexCommand();
      case "search" -> new SearchCommand();
      case "compare" -> new CompareCommand();
      case "origin" -> new OriginCommand();
      case "inspect" -> new InspectCommand();
      case "info" -> new InfoCommand();
      case "delete" -> new DeleteCommand();
      case "list" -> new ListCommand();
      case "update" -> new UpdateCommand();
      case "dump" -> new DumpCommand();
      case "embed" -> new EmbedCommand();
      case "pairs" -> new PairsCommand();
      case "reindex" -> new ReindexCommand();
      case "merge" -> new MergeCommand();
      case "check" -> new CheckCommand();
      case "backup" -> new BackupCommand();
      case "load" -> new LoadCommand();
      case "publish" -> new PublishCommand();
      case "serve" -> new ServeCommand();
      case "train" -> new TrainCommand();
      case "predict" -> new PredictCommand();
      case "directions" -> new DirectionsCommand();
      case "prune" -> new PruneCommand();
      case "encoders" -> new EncodersCommand();
      case "zoo" -> new ZooCommand();
      case "eval" -> new EvalCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  public static void main(String[] args) {
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    OutputStream out = new StandardOutput(new FileOutputStream(FileDescriptor.out));
    System.exit(run(args, writer(out), writer(new FileOutputStream(FileDescriptor.err))));
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(new BufferedWriter(new OutputStreamWriter(stream, UTF_8)));
  }

  static int run(String[] args, PrintWriter out, PrintWriter err) {
    boolean known = args.length > 0 && COMMANDS.contains(args[0]);
    CommandLine line = known ? with(List.of(args[0])) : withAllCommands();
    line.getCommandSpec().version("kindred " + Main.class.getPackage().getImplementationVersion());
    line.setOut(out).setErr(err).setExpandAtFiles(false).setUsageHelpWidth(100);
    line.setParameterExceptionHandler((e, given) -> wrongCall(e, err));
    line.setExecutionExceptionHandler((e, command, parsed) -> failure(e, err));
    try {
      return line.execute(args.length == 0 ? new String[] {"--help"} : args);
    } catch (OutOfMemoryError e) {
      err.println("kindred: out of memory; give it more, as in KINDRED_OPTS=-Xmx4g");
      return FAILURE;
    } finally {
      out.flush();
      err.flush();
    }
  }

  static CommandLine withAllCommands() {
    return with(COMMANDS);
  }

  private static CommandLine with(List<String> commands) {
    CommandLine line = new CommandLine(new Main());
    for (String name : commands) {
      line.addSubcommand(name, command(name));
    }
    HelpExamples.addTo(line);
    return line.registerConverter(Path.class, Places::path);
  }

  private static int wrongCall(ParameterException e, PrintWriter err) {
    err.println("kindred: " + e.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
    err.println("Try: " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return WRONG_CALL;
  }

  private static int failure(Exception thrown, PrintWriter err) {
    Throwable e = thrown instanceof UncheckedIOException ? thrown.getCause() : thrown;
    if (e instanceof KindredException explained) {
      err.println("kindred: " + Console.printable(explained.getMessage()));
    } else if (e instanceof IOException) {
      String reason =
          e instanceof NoSuchFileException
              ? ": no such file or folder"
              : e instanceof AccessDeniedException ? ": no permission" : "";
      err.println("kindred: " + e.getMessage() + reason);
    } else {
      err.println("kindred: an internal error, " + e + "; KINDRED_DEBUG=1 shows where");
    }
    if (System.getenv("KINDRED_DEBUG") != null) {
      thrown.printStackTrace(err);
    }
    return e instanceof InvalidRequestException ? WRONG_CALL : FAILURE;
  }
}
