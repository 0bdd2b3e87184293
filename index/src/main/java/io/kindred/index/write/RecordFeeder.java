package io.kindred.index.write;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Kind;
import io.kindred.index.dump.Dump;
import io.kindred.index.input.OperationGraphs;
import io.kindred.index.input.Uploads;
import io.kindred.index.store.Details;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.StoredForms;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.UnreadWarning;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.RecordSink;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;

/** Queues the records of a run, and gives each its id. */
final class RecordFeeder implements Pipeline.Receiver {
  private final FileTally tally;
  private final IndexJob job;
  private final DocumentBuilder drafter;
  private final BulkEmbedding bulk;
  private final RunLog log;
  private final long expected;
  private final RunIds ids;
  private final Map<String, Metadata> table;
  private final Set<String> rowsUsed = ConcurrentHashMap.newKeySet();
  private long done;

  RecordFeeder(
      FileTally tally,
      IndexJob job,
      DocumentBuilder drafter,
      Map<String, Metadata> table,
      RunIds ids,
      RunLog log,
      long expected) {
    this.ids = ids;
    this.tally = tally;
    this.job = job;
    this.drafter = drafter;
    this.bulk = drafter.bulk();
    this.table = table;
    this.log = log;
    this.expected = expected;
  }

  /**
   * Reads all that the run brings.
   *
   * @param restores whether the collection has the encoders of the run's dump
   */
  void feed(RunInputs incoming, boolean restores, Pipeline pipeline) throws IOException {
    Set<FileStamp> fruitful = ConcurrentHashMap.newKeySet();
    List<FileStamp> whole = new ArrayList<>();
    for (RunFile file : incoming.files()) {
      ObjLongConsumer<Supplier<Draft>> records =
          (record, characters) ->
              pipeline.add(
                  () -> {
                    Draft draft = record.get().from(file.stamp());
                    file.stamp().ifPresent(fruitful::add);
                    return draft;
                  },
                  characters);
      if (feed(file, incoming.kind(), restores, records)) {
        file.stamp().ifPresent(whole::add);
      }
    }
    for (GraphRecord record : job.graphs()) {
      pipeline.add(graph(() -> record), RunInputs.characters(record.graph()));
    }
    pipeline.drain();
    tally.finish();
    if (incoming.sync() != null) {
      whole.stream().filter(fruitful::contains).forEach(incoming.sync()::wasRead);
    }
    if (rowsUsed.size() < table.size() && log.unchanged == 0) {
      String example =
          table.keySet().stream().filter(id -> !rowsUsed.contains(id)).findFirst().orElseThrow();
      log.note(
          "%s: %,d of %,d rows name no item of this run, such as '%s'"
              .formatted(job.metadata(), table.size() - rowsUsed.size(), table.size(), example));
    }
  }

  /** Returns whether the file was read to its end. */
  private boolean feed(
      RunFile file, Kind kind, boolean restores, ObjLongConsumer<Supplier<Draft>> records) {
    Source source = file.input().source();
    Dump dump = file.dump();
    if (dump != null) {
      boolean uploaded = job.uploads().contains(source);
      dump.forEach(
          line -> records.accept(dumped(line, kind, restores, uploaded), line.characters()));
      return dump.gap().isEmpty();
    } else if (kind == Kind.MODELS) {
      records.accept(() -> model(file.input()), 0);
      return true;
    }
    try {
      GraphFiles.read(
              source,
              drafter.reading(job.reading()),
              RecordSink.sized((record, characters) -> records.accept(graph(record), characters)))
          .notes()
          .forEach(note -> log.note(source.name() + ": " + note));
      return true;
    } catch (InputException fault) {
      if (job.strict()) {
        throw fault;
      }
      InputException error =
          source.path().filter(CheckpointFiles::recognises).isPresent()
              ? new InputException(
                  source.name(), "this is a model, and the collection holds graphs")
              : fault;
      records.accept(graph(PendingRecord.failed(error)), 0);
      return false;
    }
  }

  private Supplier<Draft> dumped(Dump.Line line, Kind kind, boolean restores, boolean uploaded) {
    if (kind == Kind.GRAPHS) {
      return bulk.enlist(
          () -> {
            PortableItem item = line.item().get();
            Details details = item.details();
            return new BulkEmbedding.Item(
                label(item.id(), line.place(), details.origin(), details.metadata()),
                item.graph(),
                0);
          });
    }
    return () -> {
      PortableItem item = line.item().get();
      // An upload must never name a file of the machine that takes it.
      String path = uploaded ? "" : item.details().origin();
      DocumentBuilder.Label label = label(item.id(), line.place(), path, item.details().metadata());
      return StoredForms.decode(
          line.place(),
          PortableItem.DAMAGED,
          () ->
              drafter.storedModel(
                  restores ? label.knowing(item.encodings()) : label, ModelContent.of(item)));
    };
  }

  Supplier<Draft> graph(PendingRecord pending) {
    return bulk.enlist(() -> item(pending));
  }

  private BulkEmbedding.Item item(PendingRecord pending) {
    GraphRecord record = pending.parse();
    DocumentBuilder.Label label =
        label(record.id(), record.place(), record.smiles(), record.metadata());
    return new BulkEmbedding.Item(label, record.graph(), pending.spelling());
  }

  private Draft model(Input input) {
    return model(
        input,
        input.source().path().map(p -> p.toAbsolutePath().normalize().toString()).orElse(""));
  }

  /** Drafts a model whose file is to be remembered under this path. */
  Draft model(Input input, String path) {
    Source source = input.source();
    return Uploads.withCheckpoint(
        source,
        checkpoint -> {
          ModelSketch sketch = ModelSketch.of(checkpoint);
          Map<String, Object> facts = new LinkedHashMap<>();
          facts.put("format", checkpoint.format());
          facts.put("parameters", sketch.parameters());
          DocumentBuilder.Label label =
              label(input.relativeName(), source.name(), path, Metadata.of(facts));
          Draft draft =
              drafter.model(
                  label,
                  new ModelContent(
                      sketch, OperationGraphs.of(source, checkpoint), Optional.empty()),
                  () -> checkpoint);
          return UnreadWarning.of(checkpoint)
              .map(warning -> draft.warning(source.name() + ": " + warning))
              .orElse(draft);
        });
  }

  private DocumentBuilder.Label label(String ownId, String place, String origin, Metadata own) {
    String id = job.idPrefix() + ownId;
    String row = table.containsKey(id) ? id : ownId;
    Metadata joined = table.get(row);
    if (joined != null) {
      rowsUsed.add(row);
    }
    return new DocumentBuilder.Label(
        id, place, origin, joined == null ? own : own.with(joined), Map.of());
  }

  @Override
  public Optional<Pipeline.Write> accept(Draft draft) throws IOException {
    job.progress().update("indexing", ++done, expected);
    RunIds.Claim claim = ids.claim(draft);
    String id = claim.id();
    if (id == null) {
      log.repeats++;
      boolean ofSameFile = claim.item() >= ids.size() - tally.itemsFrom(draft);
      return ofSameFile ? Optional.empty() : tally.borrow(draft);
    }
    if (!id.equals(draft.id())) {
      log.renamed++;
      log.warn(
          "%s: another record is named '%s', so this one is stored as '%s'"
              .formatted(draft.place(), draft.id(), id));
    }
    draft.warnings().forEach(log::warn);
    log.stored++;
    return tally.add(draft, id);
  }

  /** How many rows of the metadata table have named an item so far. */
  int rowsUsed() {
    return rowsUsed.size();
  }

  @Override
  public void reject(InputException error) {
    done++;
    log.reject(error);
  }
}
