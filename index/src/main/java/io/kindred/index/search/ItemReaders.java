package io.kindred.index.search;

import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** One thread's reader for each segment. */
final class ItemReaders {
  private final Map<Segment, ItemReader> readers = new HashMap<>();

  ItemReader of(Segment segment) {
    return readers.computeIfAbsent(segment, Segment::items);
  }

  byte[] payloadCopy(Snapshot.Address address) throws IOException {
    return of(address.segment()).payloadCopy(address.doc());
  }
}
