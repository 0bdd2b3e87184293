package io.kindred.index.search;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.fingerprint.Signature;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.Metadata;
import io.kindred.storage.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * One state of a collection, wherever it lies: all that reading it needs. A {@link SnapshotView}
 * reads Lucene's segments, and a cluster's view asks one such view on each shard. Thread-safe.
 */
public interface CollectionView extends Closeable {
  /**
   * How much a collection holds.
   *
   * @param metadataNames in lower case and in order
   */
  record Census(long items, long bytes, List<String> metadataNames) {}

  Manifest manifest();

  Encoder<?> load(EncoderEntry encoder);

  default Metadata provenance(EncoderEntry encoder) {
    return load(encoder).provenance();
  }

  Findings search(SearchPlan question, Deadline deadline) throws IOException;

  Optional<PortableItem> item(String id) throws IOException;

  /** The item of an id as it was written: readers trim an id, and compose its accents. */
  default Optional<PortableItem> itemAsWritten(String id) throws IOException {
    Optional<PortableItem> exact = item(id);
    String cleaned = Words.clean(id);
    return exact.isPresent() || cleaned.equals(id) ? exact : item(cleaned);
  }

  /**
   * The models that match these signatures; {@code withMean} reads all the fine-tunes among them.
   */
  Relatives relatives(List<Signature> query, boolean withMean) throws IOException;

  Listing.Page list(Listing listing) throws IOException;

  Census census() throws IOException;

  /** The ids of up to so many items, evenly spaced in stored order, and so of all sizes. */
  List<String> sample(int most) throws IOException;

  /** The first ids that start with the prefix, in order. */
  List<String> idsStartingWith(String prefix, int most) throws IOException;
}
