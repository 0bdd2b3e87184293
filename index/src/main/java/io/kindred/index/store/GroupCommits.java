package io.kindred.index.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Commits small writes. Those that arrive while one commit waits for the disk share the next, in
 * the order of their arrival. Whichever caller is first does the work for all. Thread-safe.
 */
public final class GroupCommits {
  /** A group is indexed on the heap. */
  private static final int MOST_ITEMS = 4096;

  /**
   * A write that is ready to store.
   *
   * @param manifest the one whose encoders made the items; null if there are no items
   */
  public record Write(
      @Nullable Manifest manifest,
      Map<String, List<IndexableField>> items,
      Set<String> deletions) {}

  /**
   * What a write did.
   *
   * @param found those of its ids that the collection had
   * @param items the size of the collection afterwards
   */
  public record Receipt(List<String> found, long items) {}

  /** Works a write out from the collection as it is just before. */
  public interface Plan<T> {
    T from(Snapshot before) throws IOException;
  }

  private static final class Waiter {
    final Write write;
    @Nullable Receipt receipt;
    @Nullable Throwable failure;
    boolean done;

    Waiter(Write write) {
      this.write = write;
    }
  }

  private final Store store;
  private final SharedWriter writer;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition groupEnded = lock.newCondition();
  private final Deque<Waiter> waiting = new ArrayDeque<>();
  private boolean led;

  /** Hears of each id that is written, on behalf of a {@link Transaction}. */
  private volatile @Nullable Set<String> watched;

  GroupCommits(Store store, SharedWriter writer) {
    this.store = store;
    this.writer = writer;
  }

  void reportTo(@Nullable Set<String> ids) {
    watched = ids;
  }

  /**
   * Returns once the write is durable and visible; empty if the encoders changed, and it is not.
   */
  public Optional<Receipt> commit(Write write) throws IOException {
    Waiter own = new Waiter(write);
    try (Closeable lease = writer.lease()) {
      lock.lock();
      try {
        waiting.add(own);
        while (!own.done) {
          if (led) {
            groupEnded.awaitUninterruptibly();
          } else {
            lead();
          }
        }
      } finally {
        lock.unlock();
      }
    }
    if (own.failure != null) {
      throw IOUtils.rethrowAlways(own.failure);
    }
    return Optional.ofNullable(own.receipt);
  }

  /** Commits a write that depends on what is stored, with no other between the look and it. */
  public void commitPlanned(Plan<Write> plan) throws IOException {
    try (Closeable lease = writer.lease()) {
      writer.commit(commit -> apply(List.of(new Waiter(plan.from(before(commit)))), commit));
    }
  }

  /** Deletes the items that a query matches, likewise, and returns their number. */
  public long deleteMatching(Plan<Query> plan) throws IOException {
    long[] deleted = {0};
    try (Closeable lease = writer.lease()) {
      writer.commit(
          commit -> {
            Snapshot before = before(commit);
            Query query = plan.from(before);
            List<RoaringBitmap> docs = before.matching(query);
            deleted[0] = docs.stream().mapToLong(RoaringBitmap::getLongCardinality).sum();
            if (deleted[0] > 0) {
              report(before, docs);
              commit.delete(query);
              commit.finish(before.manifest());
            }
          });
    }
    return deleted[0];
  }

  private void report(Snapshot snapshot, List<RoaringBitmap> docs) throws IOException {
    Set<String> ids = watched;
    if (ids != null) {
      for (Segment segment : snapshot.segments()) {
        ItemReader items = segment.items();
        for (int doc : docs.get(segment.number())) {
          ids.add(items.id(doc).utf8ToString());
        }
      }
    }
  }

  private Snapshot before(Commit commit) {
    return commit.before().orElseThrow(() -> Store.absent(store.folder()));
  }

  /** Commits the oldest writes, giving up the lock meanwhile so that more can gather. */
  private void lead() {
    List<Waiter> group = new ArrayList<>();
    for (int items = 0; items < MOST_ITEMS && !waiting.isEmpty(); ) {
      items += waiting.element().write.items.size();
      group.add(waiting.remove());
    }
    led = true;
    lock.unlock();
    try {
      attempt(group);
    } finally {
      lock.lock();
      led = false;
      group.forEach(waiter -> waiter.done = true);
      groupEnded.signalAll();
    }
  }

  private void attempt(List<Waiter> group) {
    try {
      writer.commit(commit -> apply(group, commit));
    } catch (IOException | RuntimeException | Error e) {
      if (e instanceof IOException || group.size() == 1) {
        group.forEach(waiter -> waiter.failure = e);
      } else {
        // One write may be at fault, and must not take the others with it.
        group.forEach(waiter -> attempt(List.of(waiter)));
      }
    }
  }

  private void apply(List<Waiter> group, Commit commit) throws IOException {
    Snapshot before = before(commit);
    Overlay overlay = new Overlay(before);
    for (Waiter waiter : group) {
      Manifest drafted = waiter.write.manifest;
      boolean current = drafted == null || drafted.equals(before.manifest());
      waiter.receipt = current ? overlay.apply(waiter.write) : null;
    }
    if (overlay.isEmpty()) {
      return;
    }
    Set<String> ids = watched;
    if (ids != null) {
      ids.addAll(overlay.ids());
    }
    overlay.writeTo(commit);
    commit.finish(before.manifest());
  }
}
