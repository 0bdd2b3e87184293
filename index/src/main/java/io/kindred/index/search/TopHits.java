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

/**
 * Keeps the best hits that no earlier page gave out, and counts all such that it hears of.
 * Thread-safe.
 */
final class TopHits {
  /** Hears of each hit, kept or not. */
  interface Observer {
    void heard(ItemReader items, int doc) throws IOException;
  }

  private final int capacity;
  private final SearchOptions.@Nullable Sort sort;
  private final ItemValues values;
  private final Cursor after;
  private final @Nullable Observer observer;
  private final Comparator<Position> order;
  private final PriorityQueue<ScoredDoc> kept;
  private final AtomicLong count = new AtomicLong();

  /** The last of the kept hits, once there are enough and if their ranks order them. */
  private volatile @Nullable ScoredDoc worst;

  private volatile boolean pruned;

  /** With a capacity of 0 it only counts, and every hit is wanted. */
  TopHits(int capacity) {
    this(capacity, null, ItemValues.STORED, Cursor.START, null);
  }

  /** With a sort, the rank only breaks ties, so every hit is wanted; as with an observer. */
  TopHits(
      int capacity,
      SearchOptions.@Nullable Sort sort,
      ItemValues values,
      Cursor after,
      @Nullable Observer observer) {
    this.observer = observer;
    this.values = values;
    this.capacity = capacity;
    this.sort = sort;
    this.after = after;
    order = Position.order(sort);
    kept = new PriorityQueue<>((a, b) -> order.compare(b.position(), a.position()));
  }

  boolean onlyCounts() {
    return capacity == SearchOptions.COUNT && observer == null;
  }

  /** Whether it wants every hit, so that nothing is gained by finding the best first. */
  boolean wantsAll() {
    return onlyCounts() || capacity == SearchOptions.ALL || sort != null || observer != null;
  }

  int capacity() {
    return capacity;
  }

  /** The highest rank that can still be kept. */
  long worstRank() {
    ScoredDoc last = worst;
    return last == null ? Long.MAX_VALUE : last.rank();
  }

  /** Whether a hit of this rank could be kept. A "no" makes the count a lower bound. */
  boolean wants(long rank) {
    return wanted(rank <= worstRank());
  }

  /** The same for one item, whose id may decide. */
  boolean wants(long rank, ItemReader items, int doc) throws IOException {
    ScoredDoc last = worst;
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

  /** Whether the item, if it is a hit of this rank, is known to lie on an earlier page. */
  boolean isBehind(long rank, ItemReader items, int doc) throws IOException {
    Position floor = after.floor();
    return floor != null
        && sort == null
        && (rank < floor.rank()
            || (rank == floor.rank() && items.id(doc).compareTo(floor.id()) <= 0));
  }

  /** Counts hits without keeping them. */
  void count(long hits) {
    count.addAndGet(hits);
  }

  void add(Segment segment, ItemReader items, int doc, long rank, ScoredDoc.Evidence evidence)
      throws IOException {
    if (observer != null) {
      observer.heard(items, doc);
    }
    if (capacity == SearchOptions.COUNT || (after.isStart() && rank > worstRank())) {
      count(1);
    } else if (!isBehind(rank, items, doc)) {
      Object value =
          sort == null
              ? null
              : Position.valueOf(values.metadata(items.details(doc), items, doc), sort);
      Position position = new Position(value, rank, BytesRef.deepCopyOf(items.id(doc)));
      if (!after.covers(position, order)) {
        count(1);
        keep(new ScoredDoc(segment, doc, position, evidence));
      }
    }
  }

  private synchronized void keep(ScoredDoc hit) {
    kept.add(hit);
    if (kept.size() > capacity) {
      kept.remove();
    }
    if (kept.size() == capacity && sort == null && observer == null) {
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
  synchronized List<ScoredDoc> toList() {
    return kept.stream().sorted(Comparator.comparing(ScoredDoc::position, order)).toList();
  }
}
