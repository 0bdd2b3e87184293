package io.kindred.index.postings;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Decoded postings, shared by all collections of the process within a third of the heap.
 * Thread-safe.
 */
public final class PostingsCache {
  public static final PostingsCache SHARED =
      new PostingsCache(Runtime.getRuntime().maxMemory() / 3);

  /** The map entry, the key and the objects around a bitmap's data. */
  private static final int ENTRY_BYTES = 250;

  private static final int SWEEPS_PER_TURNOVER = 16;

  private record Key(int field, int term, int block) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && field == key.field
          && term == key.term
          && block == key.block;
    }

    @Override
    public int hashCode() {
      return (field * 0x9E3779B1 + block) * 0x85EBCA6B + term;
    }
  }

  private static final class Entry {
    final RoaringBitmap docs;
    final long bytes;
    boolean used;

    Entry(RoaringBitmap docs) {
      this.docs = docs;
      this.bytes = ENTRY_BYTES + docs.getLongSizeInBytes();
    }
  }

  private final long capacity;
  private final Map<Key, Entry> entries = new ConcurrentHashMap<>();
  private final Map<Integer, Long> bytesByField = new HashMap<>();
  private final Set<Integer> forgotten = new HashSet<>();
  private long forgottenBytes;
  private long bytes;

  PostingsCache(long capacity) {
    this.capacity = capacity;
  }

  public @Nullable RoaringBitmap get(int field, int term, int block) {
    Entry entry = entries.get(new Key(field, term, block));
    if (entry == null) {
      return null;
    }
    entry.used = true;
    return entry.docs;
  }

  public synchronized void put(int field, int term, int block, RoaringBitmap docs) {
    Entry entry = new Entry(docs);
    if (entries.putIfAbsent(new Key(field, term, block), entry) == null) {
      bytes += entry.bytes;
      bytesByField.merge(field, entry.bytes, Long::sum);
    }
    if (bytes > capacity) {
      shrinkTo(capacity * 3 / 4);
    }
  }

  /** Second chance: an entry used since the last sweep survives this one. */
  private void shrinkTo(long target) {
    while (bytes > target) {
      for (Iterator<Entry> all = entries.values().iterator(); all.hasNext() && bytes > target; ) {
        Entry entry = all.next();
        if (!entry.used) {
          all.remove();
          bytes -= entry.bytes;
        }
        entry.used = false;
      }
    }
  }

  /** Sweeps only once that frees a fair share: under small writes, segments close all the time. */
  public synchronized void forget(Set<Integer> fields) {
    for (int field : fields) {
      Long held = bytesByField.remove(field);
      if (held != null) {
        forgotten.add(field);
        forgottenBytes += held;
      }
    }
    if (forgottenBytes <= bytes / SWEEPS_PER_TURNOVER) {
      return;
    }
    for (var all = entries.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<Key, Entry> entry = all.next();
      if (forgotten.contains(entry.getKey().field)) {
        bytes -= entry.getValue().bytes;
        all.remove();
      }
    }
    forgotten.clear();
    forgottenBytes = 0;
  }
}
