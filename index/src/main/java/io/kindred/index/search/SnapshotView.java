package io.kindred.index.search;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.fingerprint.Signature;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.roaringbitmap.RoaringBitmap;

/** The view of a folder's commit, or of one shard. Closing it closes the snapshot. */
public record SnapshotView(Snapshot snapshot) implements CollectionView {
  @Override
  public Manifest manifest() {
    return snapshot.manifest();
  }

  @Override
  public Encoder<?> load(EncoderEntry encoder) {
    return snapshot.load(encoder);
  }

  @Override
  public Metadata provenance(EncoderEntry encoder) {
    return snapshot.provenance(encoder);
  }

  @Override
  public Findings search(SearchPlan question, Deadline deadline) throws IOException {
    return Searcher.search(new SearchContext(snapshot, question, deadline));
  }

  @Override
  public Optional<PortableItem> item(String id) throws IOException {
    Snapshot.Address address = snapshot.find(id).orElse(null);
    return address == null
        ? Optional.empty()
        : Optional.of(new PortableItem.Reader(address.segment(), manifest()).read(address.doc()));
  }

  @Override
  public Relatives relatives(List<Signature> query, boolean withMean) throws IOException {
    return Relatives.in(snapshot, query, withMean);
  }

  @Override
  public Listing.Page list(Listing listing) throws IOException {
    return listing.in(snapshot);
  }

  @Override
  public Census census() throws IOException {
    return new Census(snapshot.size(), snapshot.owner().bytes(), MetadataFields.names(snapshot));
  }

  @Override
  public List<String> sample(int most) throws IOException {
    int count = Math.min(most, snapshot.size());
    List<String> ids = new ArrayList<>();
    long before = 0;
    for (Segment segment : snapshot.segments()) {
      RoaringBitmap docs = segment.liveDocs();
      ItemReader items = segment.items();
      while (ids.size() < count) {
        long rank = (2L * ids.size() + 1) * snapshot.size() / (2L * count) - before;
        if (rank >= docs.getCardinality()) {
          break;
        }
        ids.add(items.id(docs.select((int) rank)).utf8ToString());
      }
      before += docs.getCardinality();
    }
    return ids;
  }

  @Override
  public List<String> idsStartingWith(String prefix, int most) throws IOException {
    return snapshot.idsStartingWith(prefix, most);
  }

  @Override
  public void close() throws IOException {
    snapshot.close();
  }
}
