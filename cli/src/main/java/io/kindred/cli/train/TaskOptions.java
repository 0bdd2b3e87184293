package io.kindred.cli.train;

import io.kindred.cli.common.Console;
import io.kindred.eval.trec.Qrels;
import io.kindred.eval.trec.TrecFormat;
import io.kindred.index.EditCosts;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.TrainingRequest;
import io.kindred.index.train.Judgements;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code train} that say what to learn, and from which labels. */
final class TaskOptions {
  @Option(
      names = "--task",
      paramLabel = "TASK",
      description =
          "For graphs, contains (default), edit, similar, relevance or predict; for models, predict.")
  @Nullable String task;

  @Option(names = "--costs", paramLabel = "COSTS", description = "The edit costs to train for.")
  @Nullable String costs;

  @Option(
      names = "--labels",
      paramLabel = "TABLE",
      description =
          "A table with an id column and one column for each target. Without it, graphs are"
              + " labelled by their own metadata.")
  @Nullable Path labels;

  @Option(
      names = "--node-labels",
      paramLabel = "TABLE",
      description = "The same for nodes, whose ids are GRAPH@NODE with nodes numbered from 0.")
  @Nullable Path nodeLabels;

  @Option(
      names = "--qrels",
      paramLabel = "FILE",
      description = "TREC judgements of which graphs answer which of --queries.")
  @Nullable Path qrels;

  @Option(names = "--queries", paramLabel = "PATH", description = "The judged query graphs.")
  @Nullable Path queries;

  void applyTo(TrainingRequest.Builder request, Console console) {
    Optional.ofNullable(task).ifPresent(request::task);
    Optional.ofNullable(costs).map(EditCosts::parse).ifPresent(request::costs);
    Optional.ofNullable(labels).ifPresent(request::labels);
    Optional.ofNullable(nodeLabels).ifPresent(request::nodeLabels);
    if (qrels != null && queries != null) {
      Notes notes = new Notes();
      Qrels read = Qrels.read(Source.of(qrels), notes);
      notes.toList().forEach(note -> console.note(qrels + ": " + note));
      Internals.setJudgements(
          request, new Judgements(qrels, read.grades(), TrecFormat::token, queries));
    } else if (qrels != null || queries != null) {
      throw new InvalidRequestException("--task relevance, --qrels and --queries go together");
    }
  }
}
