package io.kindred.index.store;

import io.kindred.embedders.fingerprint.Basis;
import io.kindred.embedders.fingerprint.Fingerprint;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.fingerprint.Signature;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/** Reads the fingerprints of a segment's models, fastest in rising doc order. Not thread-safe. */
public final class StoredFingerprints {
  /** The first collection format that has them. */
  public static final int FORMAT = 2;

  private final ItemReader.Column signatures;
  private final ItemReader.Column fingerprints;

  public StoredFingerprints(Segment segment) {
    ItemReader items = segment.items();
    signatures = items.column(Fields.SIGNATURES);
    fingerprints = items.column(Fields.FINGERPRINTS);
  }

  /** The fields that hold them. */
  public static List<IndexableField> fields(Fingerprints model) {
    return List.of(
        new BinaryDocValuesField(
            Fields.SIGNATURES, new BytesRef(Fingerprints.writeSignatures(model.signatures()))),
        new BinaryDocValuesField(Fields.FINGERPRINTS, new BytesRef(model.toBytes())));
  }

  /** Empty for a model whose file was gone when its collection was upgraded. */
  public Optional<Fingerprints> all(int doc) throws IOException {
    return Optional.ofNullable(fingerprints.get(doc))
        .map(stored -> Fingerprints.read(stored.bytes, stored.offset));
  }

  /** For a doc that has a signature on this basis. */
  public Fingerprint on(Basis basis, int doc) throws IOException {
    return all(doc).flatMap(model -> model.on(basis)).orElseThrow();
  }

  public List<Signature> signatures(int doc) throws IOException {
    BytesRef stored = signatures.get(doc);
    return stored == null ? List.of() : Fingerprints.readSignatures(stored.bytes, stored.offset);
  }

  /** Those of the docs that are of this family. */
  public RoaringBitmap matching(Signature family, RoaringBitmap docs) throws IOException {
    RoaringBitmap matching = new RoaringBitmap();
    for (int doc : docs) {
      if (signatures(doc).stream().anyMatch(family::matches)) {
        matching.add(doc);
      }
    }
    return matching;
  }
}
