package io.kindred.index.write;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Kind;
import io.kindred.index.input.OperationGraphs;
import io.kindred.index.input.Selection;
import io.kindred.index.input.Uploads;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.UnreadWarning;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Queues the records of a run, and gives each its id. */
final class RecordFeeder implements Pipeline.Receiver {
  private final ItemSink sink;
  private final IndexJob job;
  private final DocumentBuilder drafter;
  private final BulkEmbedding bulk;
  private final RunLog log;
  private final long expected;
  private final RunIds ids = new RunIds();
  private final Map<String, Metadata> table;
  private final Set<String> rowsUsed = ConcurrentHashMap.newKeySet();
  private long done;

  RecordFeeder(
      ItemSink sink,
      IndexJob job,
      DocumentBuilder drafter,
      Map<String, Metadata> table,
      RunLog log,
      long expected) {
    this.sink = sink;
    this.job = job;
    this.drafter = drafter;
    this.bulk = drafter.bulk();
    this.table = table;
    this.log = log;
    this.expected = expected;
  }

  void feed(Selection selection, Pipeline pipeline) throws IOException {
    for (Input input : selection.inputs()) {
      if (selection.kind() == Kind.MODELS) {
        pipeline.add(() -> model(input));
      } else {
        feedGraphs(input.source(), pipeline);
      }
    }
    for (GraphRecord record : job.graphs()) {
      pipeline.add(graph(() -> record));
    }
    pipeline.drain();
    if (rowsUsed.size() < table.size()) {
      String example =
          table.keySet().stream().filter(id -> !rowsUsed.contains(id)).findFirst().orElseThrow();
      log.note(
          "%s: %,d of %,d rows name no item of this run, such as '%s'"
              .formatted(job.metadata(), table.size() - rowsUsed.size(), table.size(), example));
    }
  }

  private void feedGraphs(Source source, Pipeline pipeline) {
    try {
      GraphFiles.read(source, job.reading(), record -> pipeline.add(graph(record)))
          .notes()
          .forEach(note -> log.note(source.name() + ": " + note));
    } catch (InputException fault) {
      if (job.strict()) {
        throw fault;
      }
      InputException error =
          source.path().filter(CheckpointFiles::recognises).isPresent()
              ? new InputException(
                  source.name(), "this is a model, and the collection holds graphs")
              : fault;
      pipeline.add(graph(PendingRecord.failed(error)));
    }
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
    String id = ids.claim(draft.id(), draft.fingerprint()).orElse(null);
    if (id == null) {
      log.repeats++;
      return Optional.empty();
    }
    if (!id.equals(draft.id())) {
      log.renamed++;
      log.warn(
          "%s: another record is named '%s', so this one is stored as '%s'"
              .formatted(draft.place(), draft.id(), id));
    }
    draft.warnings().forEach(log::warn);
    log.stored++;
    return Optional.of(() -> sink.add(id, DocumentBuilder.named(draft, id)));
  }

  /** How many rows of the metadata table have named an item so far. */
  int rowsUsed() {
    return rowsUsed.size();
  }

  /** The ids of the items so far. */
  RunIds ids() {
    return ids;
  }

  @Override
  public void reject(InputException error) {
    done++;
    log.reject(error);
  }
}
