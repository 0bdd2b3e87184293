package io.kindred.index.search;

import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Keeps the best hits by rank and id, and counts all that it hears of. Thread-safe. */
final class TopHits {
  private final int capacity;
  private final PriorityQueue<Found> kept = new PriorityQueue<>(Comparator.reverseOrder());
  private final AtomicLong count = new AtomicLong();

  /** The last of the kept hits, once there are enough. */
  private volatile @Nullable Found worst;

  private volatile boolean pruned;

  /** With a capacity of 0 it only counts, and every hit is wanted. */
  TopHits(int capacity) {
    this.capacity = capacity;
  }

  boolean onlyCounts() {
    return capacity == SearchOptions.COUNT;
  }

  /** Whether it wants every hit, so that nothing is gained by finding the best first. */
  boolean wantsAll() {
    return onlyCounts() || capacity == SearchOptions.ALL;
  }

  int capacity() {
    return capacity;
  }

  /** The highest rank that can still be kept. */
  long worstRank() {
    Found last = worst;
    return last == null ? Long.MAX_VALUE : last.rank();
  }

  /** Whether a hit of this rank could be kept. A "no" makes the count a lower bound. */
  boolean wants(long rank) {
    return wanted(rank <= worstRank());
  }

  /** The same for one item, whose id may decide. */
  boolean wants(long rank, ItemReader items, int doc) throws IOException {
    Found last = worst;
    return wanted(
        last == null
            || rank < last.rank()
            || (rank == last.rank() && items.id(doc).compareTo(last.id()) < 0));
  }

  private boolean wanted(boolean wanted) {
    if (!wanted && !pruned) {
      pruned = true;
    }
    return wanted;
  }

  /** Counts hits without keeping them. */
  void count(long hits) {
    count.addAndGet(hits);
  }

  void add(Segment segment, ItemReader items, int doc, long rank, Found.Evidence evidence)
      throws IOException {
    count(1);
    if (!onlyCounts() && rank <= worstRank()) {
      keep(new Found(segment, doc, rank, BytesRef.deepCopyOf(items.id(doc)), evidence));
    }
  }

  private synchronized void keep(Found hit) {
    kept.add(hit);
    if (kept.size() > capacity) {
      kept.remove();
    }
    if (kept.size() == capacity) {
      worst = kept.peek();
    }
  }

  /** Notes that the search may have left hits unseen. */
  void markPruned() {
    pruned = true;
  }

  long total() {
    return count.get();
  }

  boolean sawAll() {
    return !pruned;
  }

  /** Best first. */
  synchronized List<Found> toList() {
    return kept.stream().sorted().toList();
  }
}
