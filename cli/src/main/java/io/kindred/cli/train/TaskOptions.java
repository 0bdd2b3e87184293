package io.kindred.cli.train;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Console;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.Task;
import io.kindred.eval.trec.Qrels;
import io.kindred.eval.trec.TrecFormat;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Names;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.train.Judgements;
import io.kindred.index.train.Training;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code train} that say what to learn, and from which labels. */
final class TaskOptions {
  @Option(
      names = "--task",
      paramLabel = "TASK",
      description =
          "For graphs, contains (default), edit, relevance or predict; for models, predict.")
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

  /** The task as named, or else as the other options imply. */
  Task.Kind kind(Map<String, String> settings) {
    Task.Kind kind = task == null ? implied(settings) : Names.parse(Task.Kind.class, "task", task);
    if (costs != null && kind != Task.Kind.EDIT) {
      throw new InvalidRequestException("--costs applies to --task edit");
    }
    if ((labels != null || nodeLabels != null) && kind != Task.Kind.PREDICT) {
      throw new InvalidRequestException("--labels and --node-labels apply to --task predict");
    }
    if (labels != null && nodeLabels != null) {
      throw new InvalidRequestException("give --labels or --node-labels, not both");
    }
    boolean judged = kind == Task.Kind.RELEVANCE;
    if (judged != (qrels != null) || judged != (queries != null)) {
      throw new InvalidRequestException("--task relevance, --qrels and --queries go together");
    }
    return kind;
  }

  private Task.Kind implied(Map<String, String> settings) {
    if (labels != null || nodeLabels != null || settings.containsKey("targets")) {
      return Task.Kind.PREDICT;
    }
    if (qrels != null || queries != null) {
      return Task.Kind.RELEVANCE;
    }
    return costs != null ? Task.Kind.EDIT : Task.Kind.CONTAINS;
  }

  /** The files of labels that were given. */
  List<Path> files() {
    return Stream.of(labels, nodeLabels, qrels, queries).filter(Objects::nonNull).toList();
  }

  Encoder<?> train(EncoderType type, Task.Kind kind, Training training, Console console)
      throws IOException {
    if (type instanceof ModelEncoderType forModels) {
      if (labels != null) {
        return training.onModels(forModels, labels);
      }
      if (forModels.needsLabels()) {
        throw new InvalidRequestException(type.name() + " learns to predict, and needs --labels");
      }
      if (kind != Task.Kind.PREDICT && (task != null || kind != Task.Kind.CONTAINS)) {
        throw new InvalidRequestException(
            type.name() + " learns from models, whose only --task is predict");
      }
      if (nodeLabels != null) {
        throw new InvalidRequestException("--node-labels applies to graphs");
      }
      return training.onModels(forModels);
    }
    GraphEncoderType forGraphs = (GraphEncoderType) type;
    return switch (kind) {
      case CONTAINS -> training.onGraphs(forGraphs, ExactRelevance.containment());
      case EDIT -> training.onGraphs(forGraphs, ExactRelevance.editDistance(editCosts()));
      case RELEVANCE -> training.onJudgements(forGraphs, judgements(console));
      case PREDICT -> predict(type, training);
    };
  }

  EditCosts editCosts() {
    return costs == null ? EditCosts.UNIT : EditCosts.parse(costs);
  }

  private Judgements judgements(Console console) {
    Notes notes = new Notes();
    Qrels read = Qrels.read(Source.of(requireNonNull(qrels)), notes);
    notes.toList().forEach(note -> console.note(qrels + ": " + note));
    return new Judgements(read.name(), read.grades(), TrecFormat::token, requireNonNull(queries));
  }

  private Encoder<?> predict(EncoderType type, Training training) {
    if (!(type instanceof GraphNetworkType network)) {
      throw new InvalidRequestException(
          type.name() + " learns from the graphs alone, and takes no labels");
    }
    if (nodeLabels != null) {
      return training.onNodeLabels(network, nodeLabels);
    }
    return labels != null ? training.onGraphLabels(network, labels) : training.onMetadata(network);
  }
}
