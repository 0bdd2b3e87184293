package io.kindred.cli.eval;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.eval.collection.BudgetSweep;
import io.kindred.eval.collection.EvaluatedSearch;
import io.kindred.eval.collection.ExactJudge;
import io.kindred.eval.collection.Inventory;
import io.kindred.eval.collection.Judge;
import io.kindred.eval.collection.NamedQuery;
import io.kindred.eval.collection.SweepResult;
import io.kindred.eval.collection.Trial;
import io.kindred.eval.report.Journal;
import io.kindred.eval.report.Report;
import io.kindred.eval.report.ResultTable;
import io.kindred.eval.trec.Qrels;
import io.kindred.eval.trec.TrecFormat;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Names;
import io.kindred.index.json.JsonText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "collection",
    description = "Measure a collection at each candidate budget, and recommend one.")
final class SweepCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Mixin SweepQueries queries = new SweepQueries();

  @Option(names = "--qrels", paramLabel = "FILE", description = "Take relevance from TREC qrels.")
  @Nullable Path qrels;

  @Option(
      names = "--relevant-by",
      paramLabel = "COLUMN",
      description = "Relevant are the items with the query's value in this metadata column.")
  @Nullable String column;

  @Option(
      names = "--max-distance",
      paramLabel = "T",
      description = "Relevant are the items within it. By default, the exact search's hits.")
  @Nullable Double maxDistance;

  @Option(names = "--mode", paramLabel = "MODE", description = "As in search.")
  @Nullable String mode;

  @Option(names = "-k", paramLabel = "N", description = "The hits to judge; by default 10.")
  int k = 10;

  @Option(names = "--costs", paramLabel = "COSTS", description = "As in search.")
  @Nullable String costs;

  @Option(names = "--encoder", paramLabel = "NAME", description = "As in search.")
  @Nullable String encoder;

  @Option(names = "--timeout", paramLabel = "TIME", description = "As in search.")
  String timeout = "60s";

  @Option(names = "--recall", paramLabel = "R", description = "The recall wanted; by default 0.95.")
  double recall = 0.95;

  @Mixin ReportOptions output = new ReportOptions();

  @Override
  protected void run(Console console) throws IOException {
    requireAtMostOne(
        "--qrels, --relevant-by and --max-distance",
        qrels != null,
        column != null,
        maxDistance != null);
    if (!(recall > 0 && recall <= 1)) {
      throw new InvalidRequestException("--recall must be above 0 and at most 1, not " + recall);
    }
    try (KindredCollection collection = KindredCollection.open(folder)) {
      EvaluatedSearch question = question(collection.kind());
      Journal journal = startJournal(question);
      Inventory inventory = Inventory.of(folder);
      Qrels judged = qrels == null ? null : ScoreRunCommand.read(qrels, Qrels::read, console);
      List<NamedQuery> asked =
          queries.path != null
              ? queries.read(collection, console)
              : queries.sample(
                  inventory,
                  id -> judged == null || judged.grades().containsKey(TrecFormat.token(id)));
      Judge judge;
      if (judged != null) {
        judge = Judge.byQrels(judged, asked, inventory, console::warn);
      } else if (column != null) {
        judge = Judge.byColumn(column, inventory);
      } else {
        judge = new ExactJudge(collection, question, maxDistance);
      }
      BudgetSweep.Listeners listeners = new BudgetSweep.Listeners(console, console::warn);
      report(
          new BudgetSweep(collection, question, journal, listeners).run(asked, judge),
          journal,
          console);
    }
  }

  private EvaluatedSearch question(Kind kind) {
    Mode usual = kind == Kind.MODELS && encoder == null ? Mode.LINEAGE : Mode.SIMILAR;
    if (queries.arePatterns()) {
      throw new InvalidRequestException("a SMARTS search is always exact, and has no budget");
    }
    return new EvaluatedSearch(
        mode == null ? usual : Names.parse(Mode.class, "mode", mode),
        k,
        encoder,
        costs == null ? null : EditCosts.parse(costs),
        Arguments.duration(timeout));
  }

  private Journal startJournal(EvaluatedSearch question) throws IOException {
    if (output.out != null && absolute(output.out).startsWith(absolute(folder))) {
      throw new InvalidRequestException("--out must lie outside the collection's folder");
    }
    Journal journal = output.start();
    for (Path data :
        Stream.of(folder, qrels, queries.path, queries.table).filter(Objects::nonNull).toList()) {
      output.record(journal, data);
    }
    String exact = maxDistance == null ? "exact search" : "within " + maxDistance;
    journal.recordSetting(
        "relevance", qrels != null ? "qrels" : column != null ? "same " + column : exact);
    journal.recordSetting("mode", question.mode()).recordSetting("k", k);
    Optional.ofNullable(encoder).ifPresent(name -> journal.recordSetting("encoder", name));
    Optional.ofNullable(costs).ifPresent(text -> journal.recordSetting("costs", text));
    queries.describe(journal);
    return journal;
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private void report(SweepResult result, Journal journal, Console console) throws IOException {
    journal.recordSetting("wanted recall", recall);
    List<ResultTable> tables = new ArrayList<>(result.tables());
    String advice = result.advice(recall);
    tables.add(0, new ResultTable("Recommendation", "advice").add(advice));
    Report report = new Report("collection", journal, tables);
    if (output.json) {
      Optional<Trial> chosen = result.recommend(recall);
      Map<String, @Nullable Object> reply =
          JsonText.object("queries", result.queries(), "advice", advice);
      reply.put("recommended", chosen.map(Trial::options).orElse(null));
      reply.putAll(report.toJson());
      console.printJson(reply);
    } else {
      ReportOptions.printTables(result.tables(), console);
      console.print(advice);
    }
    output.write(report, console);
  }
}
