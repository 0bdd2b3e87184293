package io.kindred.server;

import io.kindred.index.Internals;
import io.kindred.index.KindredCollection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Keeps the collections in use within a share of the heap, by unloading those that have been idle
 * the longest. An unloaded one stays open, and loads itself again. Thread-safe.
 */
final class LoadedCollections {
  /** Each maps some dozens of files, and a process may map some 65,000. */
  private static final int MOST = 256;

  private final long budget;

  /** The longest idle first. */
  private final Set<KindredCollection> loaded = new LinkedHashSet<>();

  LoadedCollections(long budget) {
    this.budget = budget;
  }

  /** Notes that a request is about to use the collection, and makes room for it. */
  synchronized void use(KindredCollection collection) {
    if (!loaded.remove(collection)) {
      makeRoom();
    }
    loaded.add(collection);
  }

  private void makeRoom() {
    long bytes = loaded.stream().mapToLong(Internals::heapBytes).sum();
    Iterator<KindredCollection> idlest = loaded.iterator();
    // One always stays, so that two large ones that take turns do not unload each other.
    while (loaded.size() > 1 && (bytes > budget || loaded.size() >= MOST)) {
      KindredCollection collection = idlest.next();
      idlest.remove();
      bytes -= Internals.heapBytes(collection);
      Internals.unload(collection);
    }
  }

  synchronized void forget(KindredCollection collection) {
    loaded.remove(collection);
  }

  synchronized int count() {
    return loaded.size();
  }
}
