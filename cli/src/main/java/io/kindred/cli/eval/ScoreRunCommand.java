package io.kindred.cli.eval;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.eval.metrics.Scores;
import io.kindred.eval.report.Journal;
import io.kindred.eval.report.Report;
import io.kindred.eval.trec.Qrels;
import io.kindred.eval.trec.Run;
import io.kindred.eval.trec.RunScores;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.json.JsonText;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Score a TREC run against judgements, as trec_eval does.")
final class ScoreRunCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "RUN",
      description = "Lines of 'query Q0 item rank score tag', as from search --trec; - is stdin.")
  Path run = Path.of("");

  @Parameters(index = "1", paramLabel = "QRELS", description = "Lines of 'query 0 item grade'.")
  Path qrels = Path.of("");

  @Option(
      names = {"-k", "--cutoffs"},
      split = ",",
      paramLabel = "K",
      defaultValue = "1,5,10,20,100,1000",
      description = "The ranks to measure at; by default ${DEFAULT-VALUE}.")
  List<Integer> cutoffs = new ArrayList<>();

  @Option(names = "--per-query", description = "Print each query's scores too.")
  boolean perQuery;

  @Option(names = "--complete", description = "Score a judged query without hits as 0.")
  boolean complete;

  @Mixin ReportOptions output = new ReportOptions();

  @Override
  protected void run(Console console) throws IOException {
    if (Collections.min(cutoffs) < 1) {
      throw new InvalidRequestException("a cutoff must be at least 1: " + Collections.min(cutoffs));
    }
    Journal journal = output.start();
    RunScores scores =
        RunScores.of(
            read(run, Run::read, console),
            read(qrels, Qrels::read, console),
            new TreeSet<>(cutoffs),
            complete ? RunScores.Missing.SCORED_ZERO : RunScores.Missing.LEFT_OUT);
    scores.warnings().forEach(console::warn);
    if (output.json) {
      console.printJson(json(scores));
    } else {
      print(scores, console);
    }
    output.record(journal, run);
    output.record(journal, qrels);
    journal.recordSetting("cutoffs", cutoffs).recordSetting("complete", complete);
    output.write(
        new Report("run", journal, List.of(scores.meanTable(), scores.queryTable())), console);
  }

  /** Reads a TREC file, and warns of what the reader had to guess. */
  static <T> T read(Path file, BiFunction<Source, Notes, T> reader, Console console) {
    Notes notes = new Notes();
    T content = reader.apply(Arguments.file(file.toString()).orElse(Source.of(file)), notes);
    notes.toList().forEach(note -> console.warn(file + ": " + note));
    return content;
  }

  private Map<String, @Nullable Object> json(RunScores scores) {
    Map<String, @Nullable Object> reply = JsonText.object("queries", scores.byQuery().size());
    reply.putAll(scores.mean().byName());
    if (perQuery) {
      Map<String, Object> each = new LinkedHashMap<>();
      scores.byQuery().forEach((query, its) -> each.put(query, its.byName()));
      reply.put("perQuery", each);
    }
    return reply;
  }

  private void print(RunScores scores, Console console) {
    TextTable table = new TextTable("measure", "query", "value");
    if (perQuery) {
      scores.byQuery().forEach((query, its) -> addRows(table, query, its));
    }
    String all = perQuery ? "all" : "";
    table.add("queries", all, scores.byQuery().size());
    addRows(table, all, scores.mean());
    table.printTo(console);
  }

  private static void addRows(TextTable table, String query, Scores scores) {
    scores
        .byName()
        .forEach((name, x) -> table.add(name, query, String.format(Locale.ROOT, "%.4f", x)));
  }
}
