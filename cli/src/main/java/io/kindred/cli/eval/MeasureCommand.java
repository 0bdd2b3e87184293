package io.kindred.cli.eval;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.eval.bench.LargeModelBenchmark;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.Journal;
import io.kindred.eval.report.Report;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs one of a list of {@link Experiment}s by name. */
abstract class MeasureCommand extends Subcommand {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "Leave it out to list them.")
  @Nullable String name;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder of data sets; by default $$KINDRED_DATA, else ../shared/data.")
  @Nullable Path data;

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  long seed = 1;

  @Option(names = "--quick", description = "A size that ends in seconds; its figures mean little.")
  boolean quick;

  @Option(
      names = "--gigabytes",
      paramLabel = "N",
      description = "The size of large-model; by default 16.")
  @Nullable Double gigabytes;

  @Mixin ReportOptions output = new ReportOptions();

  abstract List<Experiment> choices();

  @Override
  protected void run(Console console) throws IOException {
    if (name == null) {
      TextTable table = new TextTable("name", "description");
      choices().forEach(choice -> table.add(choice.name(), choice.description()));
      table.printTo(console);
      return;
    }
    Experiment chosen = named(name);
    if (gigabytes != null) {
      if (!(chosen instanceof LargeModelBenchmark)) {
        throw new InvalidRequestException("--gigabytes applies to the benchmark large-model");
      }
      chosen = new LargeModelBenchmark(gigabytes);
    }
    Path scratch = Files.createTempDirectory("kindred-eval");
    Report report;
    try {
      Journal journal = output.start();
      journal.recordSetting("seed", seed).recordSetting("quick", quick);
      Experiment.Settings settings =
          new Experiment.Settings(dataFolder(), scratch, seed, quick, console, journal);
      report = new Report(name, journal, chosen.run(settings));
    } finally {
      IOUtils.rm(scratch);
    }
    if (output.json) {
      Map<String, @Nullable Object> reply = JsonText.object("name", name, "seed", seed);
      reply.putAll(report.toJson());
      console.printJson(reply);
    } else {
      ReportOptions.printTables(report.tables(), console);
    }
    output.write(report, console);
  }

  private Experiment named(String wanted) {
    List<String> names = choices().stream().map(Experiment::name).toList();
    if (!names.contains(wanted)) {
      throw new InvalidRequestException(
          "there is no '" + wanted + "'; choose from " + String.join(", ", names));
    }
    return choices().get(names.indexOf(wanted));
  }

  private Path dataFolder() {
    String named = System.getenv("KINDRED_DATA");
    if (data != null || named != null) {
      return data != null ? data : Path.of(named);
    }
    return Path.of(System.getProperty("kindred.root", ".")).resolve("../shared/data").normalize();
  }
}
