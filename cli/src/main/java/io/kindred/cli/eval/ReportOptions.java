package io.kindred.cli.eval;

import io.kindred.cli.common.Console;
import io.kindred.eval.report.Journal;
import io.kindred.eval.report.Report;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where an evaluation's results go. */
final class ReportOptions {
  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write JSON, CSV and an HTML report there. A stopped run resumes from it.")
  @Nullable Path out;

  /** Starts a run, whose finished steps are kept beside its report. */
  Journal start() {
    if (out == null) {
      return new Journal(null);
    }
    Report.prepare(out);
    return new Journal(out.resolve("steps"));
  }

  /**
   * Records a file's hash, if there will be a report. A pipe cannot be read again, and has none.
   */
  void record(Journal journal, Path data) throws IOException {
    if (out != null && (Files.isRegularFile(data) || Files.isDirectory(data))) {
      journal.recordData(data.toString(), data);
    }
  }

  /** Prints the tables that are no mere detail. */
  static void printTables(List<ResultTable> tables, Console console) {
    for (ResultTable table : tables) {
      if (!table.isDetail()) {
        console.print(Console.printable(table.toMarkdown()));
      }
    }
  }

  void write(Report report, Console console) throws IOException {
    if (out != null) {
      console.tell("Wrote " + report.writeTo(out) + ", and JSON and CSV beside it");
    }
  }
}
