package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.lineage.LineageCodes;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Kind;
import io.kindred.index.store.Details;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StagedItems;
import io.kindred.index.store.StoredCoordinates;
import io.kindred.index.store.StoredFingerprints;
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
import java.util.Set;
import java.util.function.Function;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/** Writes a collection's items again, for encoders that have not seen them. */
final class Rewrite implements Pipeline.Receiver {
  /**
   * Where the items go, and how.
   *
   * @param anew whether lineage codes are worked out again, which is most of a model's cost
   */
  record Target(
      Transaction transaction,
      Manifest manifest,
      DocumentBuilder drafter,
      RunLog log,
      int threads,
      int batch,
      boolean anew) {}

  private final Snapshot source;
  private final Target target;
  private final DocumentBuilder drafter;
  private final BulkEmbedding bulk;
  private final Progress progress;
  private final long count;
  private final StagedItems staged;
  private long done;

  private Rewrite(Snapshot source, long count, Target target, Progress progress)
      throws IOException {
    this.source = source;
    this.count = count;
    this.target = target;
    this.drafter = target.drafter;
    this.bulk = drafter.bulk();
    this.progress = progress;
    staged = target.transaction.stage(count, target.threads);
  }

  /** Stages every item of the snapshot. */
  static StagedItems all(Snapshot source, Target target, Progress progress) throws IOException {
    return new Rewrite(source, source.size(), target, progress).stage(Segment::liveDocs);
  }

  /** Stages those of the ids that the snapshot has. */
  static StagedItems some(Snapshot source, Set<String> ids, Target target) throws IOException {
    Map<Segment, RoaringBitmap> docs = new HashMap<>();
    for (String id : ids) {
      source
          .find(id)
          .ifPresent(
              at -> docs.computeIfAbsent(at.segment(), s -> new RoaringBitmap()).add(at.doc()));
    }
    return new Rewrite(source, ids.size(), target, Progress.NONE)
        .stage(segment -> docs.getOrDefault(segment, new RoaringBitmap()));
  }

  private StagedItems stage(Function<Segment, RoaringBitmap> docs) throws IOException {
    try (Pipeline pipeline = new Pipeline(target.threads, target.batch, this)) {
      for (Segment segment : source.segments()) {
        feed(segment, docs.apply(segment), pipeline);
      }
      pipeline.drain();
    }
    staged.seal();
    return staged;
  }

  /** The codes of encoders that stay in the new manifest are kept. */
  private void feed(Segment segment, RoaringBitmap docs, Pipeline pipeline) throws IOException {
    ItemReader items = segment.items();
    StoredFingerprints storedFingerprints = new StoredFingerprints(segment);
    Manifest manifest = target.manifest;
    Map<String, ItemReader.Column> kept = new HashMap<>();
    for (EncoderEntry entry : manifest.encoders()) {
      if (source.manifest().encoders().contains(entry)) {
        kept.put(entry.name(), items.column(Fields.coordinates(entry.name())));
      }
    }
    ItemReader.Column storedOperations = items.column(Fields.OPERATIONS);
    ItemReader.Column storedCodes = items.column(Fields.LINEAGE_CODES);
    for (int doc : docs) {
      Optional<Graph> operations =
          Optional.ofNullable(storedOperations.get(doc))
              .map(stored -> GraphCodec.decode(stored.bytes, stored.offset));
      DocumentBuilder.Label label = label(items, doc, kept);
      Optional<Fingerprints> fingerprints = storedFingerprints.all(doc);
      Optional<byte[]> codes =
          Optional.ofNullable(target.anew ? null : storedCodes.get(doc))
              .map(stored -> BytesRef.deepCopyOf(stored).bytes);
      byte[] payload = items.payloadCopy(doc);
      pipeline.add(
          manifest.kind() == Kind.GRAPHS
              ? bulk.enlist(() -> new BulkEmbedding.Item(label, graph(payload, label), 0))
              : () -> {
                ModelSketch sketch = ModelSketch.fromBytes(payload);
                LineageCodes lineage =
                    codes.map(LineageCodes::fromBytes).orElseGet(() -> LineageCodes.of(sketch));
                return model(label, new ModelContent(sketch, lineage, operations, fingerprints));
              });
    }
  }

  private Graph graph(byte[] payload, DocumentBuilder.Label label) {
    Graph graph = GraphCodec.decode(payload, 0);
    boolean upgrades = source.manifest().format() < 2 && target.manifest.format() >= 2;
    return upgrades ? MoleculeUpgrade.of(graph, label.origin()) : graph;
  }

  private static DocumentBuilder.Label label(
      ItemReader items, int doc, Map<String, ItemReader.Column> kept) throws IOException {
    Details details = items.details(doc);
    Map<String, Encoder.Encoding> known = new HashMap<>();
    for (Map.Entry<String, ItemReader.Column> column : kept.entrySet()) {
      BytesRef stored = column.getValue().get(doc);
      if (stored != null && !items.hasStaleCodes(doc)) {
        Metadata predicted = details.predictions().getOrDefault(column.getKey(), Metadata.EMPTY);
        known.put(column.getKey(), new Encoder.Encoding(StoredCoordinates.read(stored), predicted));
      }
    }
    String id = items.id(doc).utf8ToString();
    return new DocumentBuilder.Label(id, id, details.origin(), details.metadata(), known);
  }

  /** A model whose file is gone or changed keeps all that it had, and only misses the new codes. */
  private Draft model(DocumentBuilder.Label label, ModelContent model) {
    String problem = "it was uploaded, and its file was not kept; upload it again";
    if (!label.origin().isEmpty() && drafter.needsCheckpoint(label, model)) {
      try (Checkpoint checkpoint = CheckpointFiles.open(Path.of(label.origin()))) {
        if (ModelSketch.of(checkpoint).digest().equals(model.sketch().digest())) {
          return drafter.model(label, model, () -> checkpoint);
        }
        problem = label.origin() + " has changed since it was indexed; index it again";
      } catch (InputException e) {
        problem = e.getMessage();
      }
    }
    KindredException missing = new KindredException(problem);
    return drafter.model(
        label,
        model,
        () -> {
          throw missing;
        });
  }

  @Override
  public Optional<Pipeline.Write> accept(Draft draft) {
    draft.warnings().forEach(target.log::warn);
    progress.update("embedding stored items", ++done, count);
    return Optional.of(() -> staged.add(DocumentBuilder.named(draft, draft.id())));
  }

  @Override
  public void reject(InputException error) {
    throw error; // Skipping would drop a stored item.
  }
}
