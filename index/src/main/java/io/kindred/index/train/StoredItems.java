package io.kindred.index.train;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.EncoderType;
import io.kindred.embedders.LabelledModel;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.store.Details;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The items of a collection. Its models are read from where they were indexed. */
record StoredItems(Snapshot snapshot, TrainingJob job) implements TrainingItems {
  @Override
  public Kind kind() {
    return snapshot.manifest().kind();
  }

  @Override
  public TrainingGraphs graphs() {
    return new TrainingGraphs(this::offerGraphs, job.warnings());
  }

  private void offerGraphs(Consumer<PendingRecord> records) {
    for (Segment segment : snapshot.segments()) {
      ItemReader items = segment.items();
      for (int doc : segment.liveDocs()) {
        records.accept(() -> graph(items, doc));
      }
    }
  }

  private static GraphRecord graph(ItemReader items, int doc) {
    try {
      String id = items.id(doc).utf8ToString();
      return new GraphRecord(id, "an item", items.graph(doc), items.details(doc).metadata(), 0, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<LabelledModel> models(EncoderType type) throws IOException {
    List<String> known = MetadataFields.names(snapshot);
    List<String> names = job.labels().metadata();
    names.forEach(name -> MetadataFields.resolve(name, known, /* graphs= */ false));
    Set<String> keys = names.stream().map(MetadataFields::key).collect(Collectors.toSet());
    Path table = job.labels().ofItems();
    Map<String, Metadata> rows =
        table == null ? null : Training.table(table, job.reading(), job.warnings()).byId();
    List<LabelledModel> models = new ArrayList<>();
    for (Segment segment : snapshot.segments()) {
      ItemReader items = segment.items();
      for (int doc : segment.liveDocs()) {
        Details details = items.details(doc);
        String id = items.id(doc).utf8ToString();
        Metadata labels = rows == null ? only(keys, details.metadata()) : rows.get(id);
        Path file = Path.of(details.origin());
        boolean labelled = labels != null && labels.asMap().size() >= keys.size();
        if (labelled && !details.origin().isEmpty() && Files.exists(file)) {
          models.add(
              new LabelledModel(id, () -> CheckpointFiles.open(file), requireNonNull(labels)));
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

  private static Metadata only(Set<String> keys, Metadata metadata) {
    Map<String, Object> labels = new LinkedHashMap<>(metadata.asMap());
    labels.keySet().removeIf(name -> !keys.contains(MetadataFields.key(name)));
    return Metadata.of(labels);
  }
}
