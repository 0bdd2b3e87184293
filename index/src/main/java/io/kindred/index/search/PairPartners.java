package io.kindred.index.search;

import io.kindred.embedders.tokens.CircularFingerprint;
import io.kindred.index.Mode;
import io.kindred.index.concurrent.Workers;
import io.kindred.index.filter.Filters;
import io.kindred.index.match.Parents;
import io.kindred.index.screen.PrefixJoin;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Numbers a snapshot's items, and says for each among which others its pairs lie. An exact distance
 * is the same both ways, so an item needs only the later ones; and where sets of terms decide, one
 * {@link PrefixJoin} narrows those down for all items at once. Thread-safe.
 */
final class PairPartners {
  /** Roughly what the join keeps of a molecule. Larger collections are searched without it. */
  private static final int JOIN_BYTES_PER_ITEM = 500;

  private static final int BATCH = 4096;

  private final Snapshot snapshot;
  private final List<RoaringBitmap> allowed;
  private final boolean symmetric;

  /** Each segment's allowed docs, and the number of its first among all; then the total. */
  private final int[][] docs;

  private final int[] starts;
  private final @Nullable PrefixJoin join;

  PairPartners(Snapshot snapshot, Mode mode, SearchOptions options) throws IOException {
    this.snapshot = snapshot;
    symmetric = isSymmetric(mode);
    allowed =
        options.filter() == null
            ? snapshot.segments().stream().map(Segment::liveDocs).toList()
            : Filters.apply(options.filter(), snapshot);
    docs = allowed.stream().map(RoaringBitmap::toArray).toArray(int[][]::new);
    starts = new int[docs.length + 1];
    Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + docs[i - 1].length);
    boolean fits = (long) size() * JOIN_BYTES_PER_ITEM < Runtime.getRuntime().maxMemory() / 3;
    if (fits && mode == Mode.SAME) {
      join = new PrefixJoin(sets(graph -> new int[] {Parents.key(graph)}, options), 1);
    } else if (fits && mode == Mode.TANIMOTO && options.maxDistance() < 1) {
      join = new PrefixJoin(sets(CircularFingerprint::of, options), 1 - options.maxDistance());
    } else {
      join = null;
    }
  }

  static boolean isSymmetric(Mode mode) {
    return mode == Mode.SAME || mode == Mode.TANIMOTO || mode == Mode.EDIT;
  }

  private int[][] sets(Function<PackedGraph, int[]> terms, SearchOptions options)
      throws IOException {
    int[][] sets = new int[size()][];
    Workers.run(
        (size() + BATCH - 1) / BATCH,
        options.threads(),
        () -> {
          ItemReaders readers = new ItemReaders();
          return batch -> {
            for (int item = batch * BATCH; item < Math.min(size(), (batch + 1) * BATCH); item++) {
              Snapshot.Address at = address(item);
              int[] own = terms.apply(readers.of(at.segment()).packed(at.doc()));
              sets[item] = own.length > 0 ? own : new int[1]; // Empty graphs equal each other.
            }
          };
        });
    return sets;
  }

  int size() {
    return starts[docs.length];
  }

  private Snapshot.Address address(int item) {
    int segment = 0;
    while (starts[segment + 1] <= item) {
      segment++;
    }
    return new Snapshot.Address(
        snapshot.segments().get(segment), docs[segment][item - starts[segment]]);
  }

  String id(int item) throws IOException {
    Snapshot.Address at = address(item);
    return at.segment().items().id(at.doc()).utf8ToString();
  }

  /** Whether an item's partners are so few that a search should read them, and use no index. */
  boolean areFew() {
    return join != null;
  }

  /** By segment; empty if the item has none. */
  List<RoaringBitmap> of(int item) {
    if (!symmetric) {
      return allowed;
    }
    List<RoaringBitmap> partners = new ArrayList<>();
    Snapshot.Address own = address(item);
    for (Segment segment : snapshot.segments()) {
      RoaringBitmap all = allowed.get(segment.number());
      int order = Integer.compare(segment.number(), own.segment().number());
      partners.add(
          join != null || order < 0
              ? new RoaringBitmap()
              : order > 0 ? all : all.selectRange(own.doc() + 1L, segment.maxDoc()));
    }
    for (int partner : join == null ? new RoaringBitmap() : join.partners(item)) {
      Snapshot.Address at = address(partner);
      partners.get(at.segment().number()).add(at.doc());
    }
    return partners.stream().allMatch(RoaringBitmap::isEmpty) ? List.of() : partners;
  }
}
