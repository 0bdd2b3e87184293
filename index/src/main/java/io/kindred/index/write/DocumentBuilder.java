package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.lineage.LineageCodes;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tokens.CircularFingerprint;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.match.Parents;
import io.kindred.index.postings.NumericTerms;
import io.kindred.index.screen.KindTerms;
import io.kindred.index.screen.MultisetTerms;
import io.kindred.index.screen.Profile;
import io.kindred.index.screen.ScreenTerms;
import io.kindred.index.store.Details;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.NeighbourGraph;
import io.kindred.index.store.StoredCoordinates;
import io.kindred.index.store.StoredFingerprints;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.Multigraphs;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.chem.InchiKeys;
import io.kindred.storage.text.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.SortedDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;

/** Turns graphs and models into the {@link Fields} of a collection. Thread-safe. */
final class DocumentBuilder {
  private static final int LONGEST_ID = 1024;
  private static final String LOSES_STEREO =
      "collection format 1 does not keep the stereo and deuterium of molfiles; run kindred reindex"
          + " DIR, then index them again";
  private static final String LOSES_NAMES =
      "collection format 1 does not keep the names and features of nodes; run kindred reindex DIR, then index them again";

  /**
   * What is known of an item apart from its content.
   *
   * @param origin see {@link Details}
   * @param known its encodings by the encoders that have seen it before
   */
  record Label(
      String id,
      String place,
      String origin,
      Metadata metadata,
      Map<String, Encoder.Encoding> known) {
    Label knowing(Map<String, Encoder.Encoding> encodings) {
      return new Label(id, place, origin, metadata, encodings);
    }
  }

  /** What an encoder embeds of an item; empty if the item has nothing of that kind. */
  private interface Content {
    Optional<?> seenBy(Encoder<?> encoder);
  }

  private final Manifest manifest;
  private final Device device;
  private final Map<String, Encoder<?>> encoders = new LinkedHashMap<>();

  DocumentBuilder(Manifest manifest, Map<String, Encoder<?>> stored, Device device) {
    this.manifest = manifest;
    this.device = device;
    stored.forEach(
        (name, encoder) ->
            encoders.put(name, device == Device.SIMD ? encoder : encoder.on(device)));
  }

  /** The options for files that join this collection. */
  ReadOptions reading(ReadOptions given) {
    return manifest.readingOfItems(given);
  }

  /** The way to draft many graphs. Plain arrays gain nothing from batches. */
  BulkEmbedding bulk() {
    return new BulkEmbedding(this, device == Device.SIMD ? Map.of() : encoders);
  }

  Draft graph(Label label, Graph graph) {
    boolean detailed = manifest.format() >= 2;
    if (!detailed && (Multigraphs.isMultigraph(graph) || LabelLists.areIn(graph))) {
      throw new InputException(
          label.place(),
          "collection format 1 keeps neither multigraphs nor lists as labels; run kindred reindex DIR");
    }
    byte[] payload =
        detailed
            ? GraphCodec.encodeWhole(graph)
            : GraphCodec.encode(Molecules.withoutDetails(graph));
    PackedGraph packed = new PackedGraph().load(payload, 0);
    Profile profile = Profile.of(packed);
    int[] screen = ScreenTerms.local().of(packed, profile);
    List<IndexableField> fields = new ArrayList<>();
    fields.add(
        new NumericDocValuesField(Fields.SIZE, Fields.size(graph.nodeCount(), graph.edgeCount())));
    fields.add(NumericTerms.field(Fields.PROFILE, profile.term()));
    fields.add(NumericTerms.field(Fields.SCREEN, screen));
    fields.add(
        NumericTerms.field(
            Fields.SCREEN_LENGTH, BitSet.valueOf(new long[] {screen.length}).stream().toArray()));
    fields.add(NumericTerms.field(Fields.MULTISETS, MultisetTerms.of(packed).all()));
    if (manifest.tanimoto()) {
      int[] fingerprint = CircularFingerprint.of(new PackedGraph().load(payload, 0));
      fields.add(NumericTerms.field(Fields.FINGERPRINT, fingerprint));
      fields.add(new NumericDocValuesField(Fields.FINGERPRINT_LENGTH, fingerprint.length));
    }
    if (manifest.inchiKeys()) {
      int[] key = InchiKeys.of(graph).stream().mapToInt(InchiKeys::term).toArray();
      fields.add(NumericTerms.field(Fields.INCHI_KEY, key));
    }
    if (detailed) {
      fields.add(NumericTerms.field(Fields.KINDS, KindTerms.of(packed)));
      fields.add(NumericTerms.field(Fields.PARENT, Parents.key(packed)));
    }
    Draft draft = finish(label, payload, fields, encoder -> Optional.of(graph));
    if (!detailed && label.origin().isEmpty() && Molecules.hasDetails(graph)) {
      draft.warnings().add(LOSES_STEREO);
    }
    if (!detailed && (!graph.nodeNames().isEmpty() || NodeFeatures.width(graph) > 0)) {
      draft.warnings().add(LOSES_NAMES);
    }
    return draft;
  }

  /**
   * Drafts a model.
   *
   * @param checkpoint asked for only where {@link #needsCheckpoint}; may throw the reason why it
   *     cannot be had
   */
  Draft model(Label label, ModelContent model, Supplier<Checkpoint> checkpoint) {
    LineageCodes codes = model.codes();
    Optional<Graph> operations = model.operations();
    List<IndexableField> fields = new ArrayList<>();
    fields.add(new NumericDocValuesField(Fields.SIZE, 0));
    fields.add(new BinaryDocValuesField(Fields.LINEAGE_CODES, new BytesRef(codes.toBytes())));
    fields.add(NumericTerms.field(Fields.LINEAGE_BUCKETS, codes.corpusBuckets()));
    operations
        .map(graph -> new BytesRef(GraphCodec.encode(graph)))
        .ifPresent(stored -> fields.add(new BinaryDocValuesField(Fields.OPERATIONS, stored)));
    List<String> warnings = new ArrayList<>();
    Optional<Fingerprints> taken =
        lacksFingerprints(model)
            ? takeFingerprints(label, checkpoint, warnings)
            : model.fingerprints();
    taken.map(StoredFingerprints::fields).ifPresent(fields::addAll);
    Map<String, Encoder.Encoding> known = new HashMap<>(label.known());
    encoders.forEach(
        (name, encoder) -> {
          if (encoder instanceof FamilyEncoder family && !known.containsKey(name)) {
            taken.flatMap(family::encode).ifPresent(encoding -> known.put(name, encoding));
          }
        });
    Content content =
        encoder ->
            encoder instanceof FamilyEncoder
                ? Optional.empty()
                : encoder.input() == Graph.class ? operations : Optional.of(checkpoint.get());
    return finish(label.knowing(known), model.sketch().toBytes(), fields, content)
        .spelled(operations.hashCode())
        .warning(warnings);
  }

  /**
   * Drafts a model that was sketched before. If its file is gone or changed, it keeps all that it
   * had, and only misses the codes of new encoders.
   */
  Draft storedModel(Label label, ModelContent model) {
    String problem = "it was uploaded, and its file was not kept; upload it again";
    if (!label.origin().isEmpty() && needsCheckpoint(label, model)) {
      try (Checkpoint checkpoint = CheckpointFiles.open(Path.of(label.origin()))) {
        if (ModelSketch.of(checkpoint).digest().equals(model.sketch().digest())) {
          return model(label, model, () -> checkpoint);
        }
        problem = label.origin() + " has changed since it was indexed; index it again";
      } catch (InputException e) {
        problem = e.getMessage();
      }
    }
    KindredException missing = new KindredException(problem);
    return model(
        label,
        model,
        () -> {
          throw missing;
        });
  }

  private boolean lacksFingerprints(ModelContent model) {
    return model.fingerprints().isEmpty() && manifest.format() >= StoredFingerprints.FORMAT;
  }

  private static Optional<Fingerprints> takeFingerprints(
      Label label, Supplier<Checkpoint> checkpoint, List<String> warnings) {
    String refusal = label.place() + " is stored, but similar cannot take it without an encoder: ";
    try {
      Fingerprints taken = Fingerprints.of(checkpoint.get());
      if (taken.all().isEmpty()) {
        warnings.add(
            refusal + "it has no matrix of real numbers, and was not run (" + taken.remark() + ")");
      }
      return Optional.of(taken);
    } catch (KindredException e) {
      warnings.add(refusal + (e instanceof InputException named ? named.reason() : e.getMessage()));
      return Optional.empty();
    }
  }

  /** Whether this model's fingerprints, or an encoder of weights, still need its file. */
  private boolean needsCheckpoint(Label label, ModelContent model) {
    return lacksFingerprints(model)
        || encoders.entrySet().stream()
            .anyMatch(
                named ->
                    named.getValue().input() != Graph.class
                        && !(named.getValue() instanceof FamilyEncoder)
                        && !label.known().containsKey(named.getKey()));
  }

  private Draft finish(Label label, byte[] payload, List<IndexableField> fields, Content content) {
    if (label.id().isEmpty() || label.id().length() > LONGEST_ID) {
      throw new InputException(
          label.place(),
          "an id needs 1 to " + LONGEST_ID + " characters, and this has " + label.id().length());
    }
    Map<String, Metadata> predictions = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    encoders.forEach(
        (name, encoder) -> {
          try {
            Encoder.Encoding known = label.known().get(name);
            Encoder.Encoding encoding =
                known != null
                    ? known
                    : content.seenBy(encoder).map(encoder::encodeAny).orElse(null);
            if (encoding == null) {
              return;
            }
            addCoordinates(name, encoder, encoding.coordinates(), fields);
            if (!encoding.assumptions().isEmpty()) {
              warnings.add(
                  "the encoder '%s' assumed, where a model's file does not say: %s"
                      .formatted(name, String.join("; ", encoding.assumptions())));
            }
            if (!encoding.predictions().asMap().isEmpty()) {
              predictions.put(name, encoding.predictions());
            }
          } catch (KindredException refusal) {
            String reason = refusal instanceof InputException e ? e.reason() : refusal.getMessage();
            warnings.add(
                "%s is stored, but the encoder '%s' cannot take it: %s"
                    .formatted(label.place(), name, reason));
          }
        });
    Details details = new Details(label.origin(), label.metadata(), predictions);
    BytesRef detailBytes = new BytesRef(details.toBytes());
    fields.add(new BinaryDocValuesField(Fields.PAYLOAD, new BytesRef(payload)));
    fields.add(new BinaryDocValuesField(Fields.DETAILS, detailBytes));
    MetadataFields.addTo(fields, details.merged());
    long fingerprint = hash(new BytesRef(payload), detailBytes);
    return new Draft(label.id(), label.place(), fingerprint, fields, warnings, Optional.empty());
  }

  static long hash(BytesRef payload, BytesRef details) {
    return ((long) hash(payload, details, 1) << 32) + hash(payload, details, 2);
  }

  private static int hash(BytesRef payload, BytesRef details, int seed) {
    return StringHelper.murmurhash3_x86_32(details, StringHelper.murmurhash3_x86_32(payload, seed));
  }

  private void addCoordinates(
      String name, Encoder<?> encoder, SortedCoordinates coordinates, List<IndexableField> fields) {
    fields.add(
        new BinaryDocValuesField(Fields.coordinates(name), StoredCoordinates.write(coordinates)));
    if (manifest.hnsw()) {
      fields.add(NeighbourGraph.field(name, coordinates, encoder));
    }
    int[] similar = encoder.similarity().hasher().corpusBuckets(coordinates);
    fields.add(NumericTerms.field(Fields.similarityBuckets(name), similar));
    encoder
        .taskRanking()
        .map(ranking -> ranking.hasher().corpusBuckets(coordinates))
        .ifPresent(buckets -> fields.add(NumericTerms.field(Fields.taskBuckets(name), buckets)));
  }

  /** The draft's fields with its id. */
  static List<IndexableField> named(Draft draft, String id) {
    List<IndexableField> fields = new ArrayList<>(draft.fields());
    draft.file().map(FileStamp::toField).ifPresent(fields::add);
    fields.add(new StringField(Fields.ID, id, Field.Store.NO));
    fields.add(new SortedDocValuesField(Fields.ID, new BytesRef(id)));
    return fields;
  }
}
