package io.kindred.index.search;

import io.kindred.index.store.Segment;
import io.kindred.index.store.TermReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.ArrayUtil;
import org.roaringbitmap.RoaringBitmap;

/** Picks the items that share the most hash buckets with a query. */
final class Collisions {
  private final List<Tally> tallies = new ArrayList<>();

  /** How many allowed docs share each number of buckets, from two up. */
  private final int[] histogram;

  /** One segment's counts. Few docs share two buckets, and listing them saves scanning all. */
  private static final class Tally {
    final char[] counts;
    final RoaringBitmap allowed;
    int[] repeated = new int[1024];
    int size;

    Tally(int docs, RoaringBitmap allowed) {
      this.counts = new char[docs];
      this.allowed = allowed;
    }

    void add(DocIdSetIterator docs) throws IOException {
      int[] list = ArrayUtil.grow(repeated, size + (int) docs.cost() + 1);
      int length = size;
      for (int doc = docs.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = docs.nextDoc()) {
        list[length] = doc;
        length += ++counts[doc] == 2 ? 1 : 0;
      }
      repeated = list;
      size = length;
    }

    void dropForbidden() {
      repeated = Arrays.stream(repeated, 0, size).filter(allowed::contains).toArray();
      size = repeated.length;
    }
  }

  Collisions(SearchContext search, String field, int[] buckets) throws IOException {
    histogram = new int[buckets.length + 3];
    for (Segment segment : search.snapshot.segments()) {
      Tally tally = new Tally(segment.maxDoc(), search.allowed(segment));
      TermReader reader = segment.terms(field);
      for (int bucket : buckets) {
        tally.add(reader.stream(bucket));
      }
      if (!search.allowsAll(segment)) {
        tally.dropForbidden();
      }
      for (int i = 0; i < tally.size; i++) {
        histogram[tally.counts[tally.repeated[i]]]++;
      }
      tallies.add(tally);
    }
  }

  /** Up to this many items that share any bucket, by segment. */
  List<RoaringBitmap> best(int wanted) {
    int threshold = histogram.length - 1;
    int room = wanted;
    for (; threshold > 1 && histogram[threshold] < room; threshold--) {
      room -= histogram[threshold];
    }
    List<RoaringBitmap> best = new ArrayList<>();
    for (Tally tally : tallies) {
      int[] chosen = new int[Math.min(wanted, tally.counts.length)];
      int size = 0;
      for (int i = 0; i < tally.size; i++) {
        int count = tally.counts[tally.repeated[i]];
        if (count > threshold || (count == threshold && room-- > 0)) {
          chosen[size++] = tally.repeated[i];
        }
      }
      for (int doc = 0; threshold == 1 && room > 0 && doc < tally.counts.length; doc++) {
        if (tally.counts[doc] == 1 && tally.allowed.contains(doc)) {
          chosen[size++] = doc;
          room--;
        }
      }
      best.add(RoaringBitmap.bitmapOfUnordered(Arrays.copyOf(chosen, size)));
    }
    return best;
  }
}
