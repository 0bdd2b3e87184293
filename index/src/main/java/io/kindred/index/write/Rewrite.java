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
import io.kindred.index.store.MoleculeUpgrade;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StagedItems;
import io.kindred.index.store.StoredCoordinates;
import io.kindred.index.store.StoredFingerprints;
import io.kindred.index.store.Transaction;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.text.Limits;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes a collection's items again: for encoders that have not seen them, or with new metadata.
 */
final class Rewrite {
  /**
   * How the items are written.
   *
   * @param anew whether lineage codes are worked out again, which is most of a model's cost
   * @param metadata gives an item's own metadata from now on, by its id and what is stored
   */
  record Target(
      Manifest manifest,
      DocumentBuilder drafter,
      Consumer<String> warnings,
      int threads,
      int batch,
      boolean anew,
      BiFunction<String, Details, Metadata> metadata) {}

  private final Snapshot source;
  private final Target target;
  private final DocumentBuilder drafter;
  private final BulkEmbedding bulk;
  private final Progress progress;
  private final Map<Segment, RoaringBitmap> docs;
  private final long count;
  private long done;

  private Rewrite(
      Snapshot source, Map<Segment, RoaringBitmap> docs, Target target, Progress progress) {
    this.source = source;
    this.docs = docs;
    this.target = target;
    this.drafter = target.drafter;
    this.bulk = drafter.bulk();
    this.progress = progress;
    count = docs.values().stream().mapToLong(RoaringBitmap::getLongCardinality).sum();
  }

  /** Of every item of the snapshot. */
  static Rewrite all(Snapshot source, Target target, Progress progress) {
    Map<Segment, RoaringBitmap> docs = new HashMap<>();
    source.segments().forEach(segment -> docs.put(segment, segment.liveDocs()));
    return new Rewrite(source, docs, target, progress);
  }

  /** Of those of the ids that the snapshot has. */
  static Rewrite some(Snapshot source, Collection<String> ids, Target target, Progress progress)
      throws IOException {
    Map<Segment, RoaringBitmap> docs = new HashMap<>();
    for (String id : ids) {
      source
          .find(id)
          .ifPresent(
              at -> docs.computeIfAbsent(at.segment(), s -> new RoaringBitmap()).add(at.doc()));
    }
    return new Rewrite(source, docs, target, progress);
  }

  StagedItems stageIn(Transaction transaction) throws IOException {
    boolean large = source.owner().bytes() > 4 * Limits.WAITING_CHARACTERS;
    StagedItems staged = transaction.stage(count, large, target.threads);
    writeTo((id, item) -> staged.add(item));
    staged.seal();
    return staged;
  }

  void writeTo(ItemSink sink) throws IOException {
    try (Pipeline pipeline = new Pipeline(target.threads, target.batch, new Receiver(sink))) {
      for (Segment segment : source.segments()) {
        feed(segment, docs.getOrDefault(segment, new RoaringBitmap()), pipeline);
      }
      pipeline.drain();
    }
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
    FileStamp.Reader files = new FileStamp.Reader(segment);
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
      Supplier<Draft> draft =
          manifest.kind() == Kind.GRAPHS
              ? bulk.enlist(() -> new BulkEmbedding.Item(label, graph(payload, label), 0))
              : () -> {
                ModelSketch sketch = ModelSketch.fromBytes(payload);
                LineageCodes lineage =
                    codes.map(LineageCodes::fromBytes).orElseGet(() -> LineageCodes.of(sketch));
                return drafter.storedModel(
                    label, new ModelContent(sketch, lineage, operations, fingerprints));
              };
      Optional<FileStamp> file = files.of(doc);
      pipeline.add(
          () -> draft.get().from(file), manifest.kind() == Kind.GRAPHS ? payload.length : 0);
    }
  }

  private Graph graph(byte[] payload, DocumentBuilder.Label label) {
    Graph graph = GraphCodec.decode(payload, 0);
    boolean upgrades = source.manifest().format() < 2 && target.manifest.format() >= 2;
    return upgrades ? MoleculeUpgrade.of(graph, label.origin()) : graph;
  }

  private DocumentBuilder.Label label(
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
    return new DocumentBuilder.Label(
        id, id, details.origin(), target.metadata.apply(id, details), known);
  }

  private final class Receiver implements Pipeline.Receiver {
    private final ItemSink sink;

    Receiver(ItemSink sink) {
      this.sink = sink;
    }

    @Override
    public Optional<Pipeline.Write> accept(Draft draft) {
      draft.warnings().forEach(target.warnings);
      progress.update("embedding stored items", ++done, count);
      return Optional.of(() -> sink.add(draft.id(), DocumentBuilder.named(draft, draft.id())));
    }

    @Override
    public void reject(InputException error) {
      throw error; // Skipping would drop a stored item.
    }
  }
}
