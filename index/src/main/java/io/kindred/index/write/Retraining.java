package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.train.Relevance;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.store.Details;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.train.GraphSample;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a reindex trains on the stored items.
 *
 * @param target null for the collection's default encoder, if it has one
 * @param steps empty for the encoder's own choice
 */
public record Retraining(@Nullable Target target, OptionalInt steps, long seed) {
  /** As the first run on a collection trains. */
  public static final Retraining DEFAULT = new Retraining(null, OptionalInt.empty(), 1);

  public Retraining {
    if (steps.orElse(0) < 0) {
      throw new InvalidRequestException("steps must be 0 or more, not " + steps.getAsInt());
    }
  }

  /**
   * An encoder to add, in place of any other of its name.
   *
   * @param costs for graphs, the edit costs to learn; null to learn containment
   * @param labels for models, the names of the metadata to predict
   */
  public record Target(
      String name, EncoderType type, @Nullable EditCosts costs, List<String> labels) {
    /** Refuses a target that cannot be trained on this kind of item. */
    public void check(Kind kind) {
      boolean forModels = type instanceof ModelEncoderType;
      if (forModels != (kind == Kind.MODELS)) {
        throw new InvalidRequestException("the encoder " + type.name() + " is not for " + kind);
      } else if (forModels && (labels.isEmpty() || costs != null)) {
        throw new InvalidRequestException(
            type.name() + " learns to predict, and needs labels: names of the models' metadata");
      } else if (!forModels && !labels.isEmpty()) {
        throw new InvalidRequestException(
            type.name() + " learns contains or edit from the graphs alone, and takes no labels");
      }
    }
  }

  /** Trains; returns the encoder under its name, or nothing if there is none to train. */
  Map<String, Encoder<?>> fit(Snapshot items, IndexJob job) throws IOException {
    TrainingSettings settings =
        new TrainingSettings(steps, seed, job.backend(), job.threads(), Map.of(), job.progress());
    if (target == null) {
      if (items.manifest().encoders().stream().noneMatch(EncoderPlan::isDefault)) {
        return Map.of();
      }
      boolean tooFew = steps.isEmpty() && items.size() < EncoderPlan.ENOUGH_TO_TRAIN;
      return Map.of(
          EncoderEntry.DEFAULT,
          EncoderPlan.fit(
              GraphSample.of(items), items.size(), tooFew ? settings.withSteps(0) : settings));
    }
    target.check(items.manifest().kind());
    if (target.type instanceof ModelEncoderType type) {
      return Map.of(target.name, type.train(labelled(items, target.labels), settings));
    }
    List<Graph> sample = GraphSample.draw(GraphSample.of(items), items.size(), seed);
    Relevance relevance =
        target.costs == null
            ? ExactRelevance.containment()
            : ExactRelevance.editDistance(target.costs);
    return Map.of(target.name, ((GraphEncoderType) target.type).train(sample, relevance, settings));
  }

  /** The models that have every label, and whose files are still where they were indexed. */
  private static List<LabelledModel> labelled(Snapshot snapshot, List<String> names)
      throws IOException {
    List<String> known = MetadataFields.names(snapshot);
    names.forEach(name -> MetadataFields.requireKnown(name, known));
    Set<String> keys = names.stream().map(MetadataFields::key).collect(Collectors.toSet());
    List<LabelledModel> models = new ArrayList<>();
    for (Segment segment : snapshot.segments()) {
      ItemReader items = segment.items();
      for (int doc : segment.liveDocs()) {
        Details details = items.details(doc);
        Map<String, Object> labels = new LinkedHashMap<>(details.metadata().asMap());
        labels.keySet().removeIf(name -> !keys.contains(MetadataFields.key(name)));
        Path file = Path.of(details.origin());
        if (labels.size() >= keys.size() && !details.origin().isEmpty() && Files.exists(file)) {
          String id = items.id(doc).utf8ToString();
          models.add(new LabelledModel(id, () -> CheckpointFiles.open(file), Metadata.of(labels)));
        }
      }
    }
    if (models.isEmpty()) {
      throw new InvalidRequestException(
          "no model has these labels and a file to learn from, as uploaded files are not kept;"
              + " train with kindred train, and reindex with the encoder's file");
    }
    models.sort(Comparator.comparing(LabelledModel::id));
    return models;
  }
}
