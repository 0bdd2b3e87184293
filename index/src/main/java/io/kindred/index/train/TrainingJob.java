package io.kindred.index.train;

import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.embedders.tokens.TokenEncoderType;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.TrainingRequest;
import io.kindred.index.store.EncoderEntry;
import io.kindred.storage.text.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The content of a {@link TrainingRequest}, whose builder explains each part, and the rules by
 * which its parts go together.
 *
 * @param encoder null for the usual one for the task
 * @param name in a collection; null for the usual one
 * @param task null for that which the other parts imply
 */
public record TrainingJob(
    List<Path> paths,
    ReadOptions reading,
    @Nullable String encoder,
    @Nullable String name,
    Task.@Nullable Kind task,
    @Nullable EditCosts costs,
    Labels labels,
    TrainingSettings settings,
    Consumer<String> warnings) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /**
   * What the user knows about the items.
   *
   * @param metadata the names of the items' own metadata to predict
   */
  public record Labels(
      @Nullable Path ofItems,
      @Nullable Path ofNodes,
      List<String> metadata,
      @Nullable Judgements judgements) {
    boolean areToPredict() {
      return ofItems != null || ofNodes != null || !metadata.isEmpty();
    }

    /** The files that hold them. */
    List<Path> files() {
      List<Path> files = new ArrayList<>();
      Stream.of(ofItems, ofNodes).filter(Objects::nonNull).forEach(files::add);
      if (judgements != null) {
        files.addAll(judgements.files());
      }
      return files;
    }
  }

  /** What is to be trained, once the rules are applied. */
  public record Objective(EncoderType type, Task.Kind task) {
    public Kind input() {
      return type instanceof ModelEncoderType ? Kind.MODELS : Kind.GRAPHS;
    }
  }

  public TrainingJob {
    refuse(
        name != null && !NAME.matcher(name).matches(),
        "an encoder's name has up to 64 letters, digits, dots, dashes and underscores");
    Task.Kind kind = task != null ? task : implied(costs, labels, settings).orElse(null);
    refuse(costs != null && kind != Task.Kind.EDIT, "--costs applies to --task edit");
    refuse(
        labels.areToPredict() && kind != Task.Kind.PREDICT,
        "--labels and --node-labels apply to --task predict");
    refuse(
        labels.ofItems != null && labels.ofNodes != null,
        "give --labels or --node-labels, not both");
    refuse(
        !labels.metadata.isEmpty() && (labels.ofItems != null || labels.ofNodes != null),
        "give a table of labels or names of metadata, not both");
    refuse(
        (kind == Task.Kind.RELEVANCE) != (labels.judgements != null),
        "--task relevance, --qrels and --queries go together");
  }

  private static Optional<Task.Kind> implied(
      @Nullable EditCosts costs, Labels labels, TrainingSettings settings) {
    if (labels.areToPredict() || settings.options().containsKey("targets")) {
      return Optional.of(Task.Kind.PREDICT);
    } else if (labels.judgements != null) {
      return Optional.of(Task.Kind.RELEVANCE);
    }
    return Optional.ofNullable(costs).map(given -> Task.Kind.EDIT);
  }

  private Optional<Task.Kind> statedTask() {
    return task != null ? Optional.of(task) : implied(costs, labels, settings);
  }

  /** Whether it asks for more than that a collection's default encoder be trained again. */
  public boolean namesAnEncoder() {
    return encoder != null || name != null || statedTask().isPresent();
  }

  /**
   * Chooses the encoder and the task.
   *
   * @param items what there is to learn from
   * @throws InvalidRequestException if the encoder cannot learn that from such items
   */
  public Objective objective(Kind items) {
    boolean models = items == Kind.MODELS;
    Task.Kind wanted = statedTask().orElse(models ? Task.Kind.PREDICT : usualTaskForGraphs());
    String usual =
        models ? "mvprobe" : wanted == Task.Kind.SIMILAR ? TokenEncoderType.NAME : "gated";
    EncoderType type = Encoders.named(Objects.requireNonNullElse(encoder, usual));
    refuse(type instanceof FamilyEncoder.Type, "a collection fits the encoder family for itself");
    Objective objective = new Objective(type, wanted);
    refuse(objective.input() != items, "the encoder " + type.name() + " is not for " + items);
    boolean predicts = objective.task == Task.Kind.PREDICT;
    if (type instanceof ModelEncoderType forModels) {
      refuse(
          forModels.needsLabels() && labels.ofItems == null && labels.metadata.isEmpty(),
          type.name()
              + " learns to predict, and needs --labels; in a collection, it needs labels: names"
              + " of the models' metadata");
      refuse(!predicts, type.name() + " learns from models, whose only --task is predict");
      refuse(labels.ofNodes != null, "--node-labels applies to graphs");
    } else if (type instanceof TokenEncoderType) {
      refuse(
          wanted == Task.Kind.CONTAINS || wanted == Task.Kind.EDIT,
          "tokens learns the tasks similar, relevance and predict; for others take gated");
    } else {
      refuse(wanted == Task.Kind.SIMILAR, "only the encoder tokens learns the task similar");
      refuse(
          predicts && !(type instanceof GraphNetworkType),
          type.name() + " learns from the graphs alone, and takes no labels");
    }
    return objective;
  }

  /** That of a collection's default encoder, unless files or another encoder are named. */
  private Task.Kind usualTaskForGraphs() {
    boolean tokens = encoder == null ? paths.isEmpty() : encoder.equals(TokenEncoderType.NAME);
    return tokens ? Task.Kind.SIMILAR : Task.Kind.CONTAINS;
  }

  /** The name under which a collection keeps the encoder. */
  public String nameOf(Objective objective) {
    if (name != null) {
      return name;
    } else if (objective.task == Task.Kind.EDIT) {
      return "edit";
    }
    return objective.task == Task.Kind.SIMILAR ? EncoderEntry.DEFAULT : objective.type.name();
  }

  EditCosts editCosts() {
    return Objects.requireNonNullElse(costs, EditCosts.UNIT);
  }

  /** The same with other settings. */
  public TrainingJob with(TrainingSettings other, Consumer<String> listener) {
    return new TrainingJob(paths, reading, encoder, name, task, costs, labels, other, listener);
  }

  private static void refuse(boolean wrong, String rule) {
    if (wrong) {
      throw new InvalidRequestException(rule);
    }
  }
}
