package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Kind;
import io.kindred.index.store.Details;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StoredCoordinates;
import io.kindred.index.store.Transaction;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.util.BytesRef;

/** Writes a collection's items again, for encoders that have not seen them. */
final class Rewrite implements Pipeline.Receiver {
  private final Transaction transaction;
  private final Snapshot base;
  private final Drafter drafter;
  private final BulkEmbedding bulk;
  private final RunLog log;
  private final Progress progress;
  private long done;

  Rewrite(Transaction transaction, Drafter drafter, RunLog log, Progress progress) {
    this.transaction = transaction;
    this.base = transaction.base().orElseThrow();
    this.drafter = drafter;
    this.bulk = drafter.bulk();
    this.log = log;
    this.progress = progress;
  }

  /** Queues every item. The codes of encoders that stay in the new manifest are kept. */
  void feed(Manifest manifest, Pipeline pipeline) throws IOException {
    transaction.deleteAll();
    for (Segment segment : base.segments()) {
      ItemReader items = segment.items();
      Map<String, ItemReader.Column> kept = new HashMap<>();
      for (EncoderEntry entry : manifest.encoders()) {
        if (base.manifest().encoders().contains(entry)) {
          kept.put(entry.name(), items.column(Fields.coordinates(entry.name())));
        }
      }
      ItemReader.Column storedOperations = items.column(Fields.OPERATIONS);
      for (int doc : segment.liveDocs()) {
        Optional<Graph> operations =
            Optional.ofNullable(storedOperations.get(doc))
                .map(stored -> GraphCodec.decode(stored.bytes, stored.offset));
        Drafter.Label label = label(items, doc, kept);
        byte[] payload = items.payloadCopy(doc);
        pipeline.add(
            manifest.kind() == Kind.GRAPHS
                ? bulk.enlist(() -> new BulkEmbedding.Item(label, GraphCodec.decode(payload, 0), 0))
                : () -> model(label, ModelSketch.fromBytes(payload), operations));
      }
    }
  }

  private static Drafter.Label label(ItemReader items, int doc, Map<String, ItemReader.Column> kept)
      throws IOException {
    Details details = items.details(doc);
    Map<String, Encoder.Encoding> known = new HashMap<>();
    for (Map.Entry<String, ItemReader.Column> column : kept.entrySet()) {
      BytesRef stored = column.getValue().get(doc);
      if (stored != null) {
        Metadata predicted = details.predictions().getOrDefault(column.getKey(), Metadata.EMPTY);
        known.put(column.getKey(), new Encoder.Encoding(StoredCoordinates.read(stored), predicted));
      }
    }
    String id = items.id(doc).utf8ToString();
    return new Drafter.Label(id, id, details.origin(), details.metadata(), known);
  }

  /** A model whose file is gone or changed keeps all that it had, and only misses the new codes. */
  private Draft model(Drafter.Label label, ModelSketch sketch, Optional<Graph> operations) {
    String problem = "it was uploaded, and its file was not kept; upload it again";
    if (!label.origin().isEmpty() && drafter.needsCheckpoint(label)) {
      try (Checkpoint checkpoint = CheckpointFiles.open(Path.of(label.origin()))) {
        if (ModelSketch.of(checkpoint).digest().equals(sketch.digest())) {
          return drafter.model(label, sketch, operations, () -> checkpoint);
        }
        problem = label.origin() + " has changed since it was indexed; index it again";
      } catch (InputException e) {
        problem = e.getMessage();
      }
    }
    KindredException missing = new KindredException(problem);
    return drafter.model(
        label,
        sketch,
        operations,
        () -> {
          throw missing;
        });
  }

  @Override
  public Optional<Pipeline.Write> accept(Draft draft) {
    draft.warnings().forEach(log::warn);
    progress.update("embedding stored items", ++done, base.size());
    return Optional.of(() -> transaction.add(Drafter.named(draft, draft.id())));
  }

  @Override
  public void reject(InputException error) {
    throw error; // Skipping would drop a stored item.
  }
}
