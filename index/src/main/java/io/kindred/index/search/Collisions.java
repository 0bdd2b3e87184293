package io.kindred.index.search;

import io.kindred.index.store.Segment;
import io.kindred.index.store.TermReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.search.DocIdSetIterator;
import org.roaringbitmap.RoaringBitmap;

/** Picks the items that share the most hash buckets with a query. */
final class Collisions {
  private final Search search;

  /** The shared buckets of each doc, by segment; 0 for a doc that is not allowed. */
  private final List<char[]> shared = new ArrayList<>();

  /** How many docs share each number of buckets. */
  private final int[] histogram;

  Collisions(Search search, String field, int[] buckets) throws IOException {
    this.search = search;
    histogram = new int[buckets.length + 1];
    for (Segment segment : search.snapshot.segments()) {
      char[] counts = new char[segment.maxDoc()];
      TermReader reader = segment.terms(field);
      for (int bucket : buckets) {
        DocIdSetIterator docs = reader.stream(bucket);
        for (int doc = docs.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = docs.nextDoc()) {
          counts[doc]++;
        }
      }
      if (!search.allowsAll(segment)) {
        RoaringBitmap.flip(search.allowed(segment), 0L, segment.maxDoc())
            .forEach((int doc) -> counts[doc] = 0);
      }
      for (char count : counts) {
        if (count > 0) {
          histogram[count]++;
        }
      }
      shared.add(counts);
    }
  }

  /** The number of allowed items that share any bucket. */
  long colliding() {
    return Arrays.stream(histogram).asLongStream().sum();
  }

  /** Up to this many items, by segment. Among those tied for last place, lower docs win. */
  List<RoaringBitmap> best(int wanted) {
    int threshold = histogram.length - 1;
    int ties = wanted;
    for (; threshold > 1 && histogram[threshold] < ties; threshold--) {
      ties -= histogram[threshold];
    }
    threshold = Math.max(1, threshold);
    List<RoaringBitmap> best = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      char[] counts = shared.get(segment.number());
      RoaringBitmap docs = new RoaringBitmap();
      for (int doc = 0; doc < counts.length; doc++) {
        if (counts[doc] >= threshold && (counts[doc] > threshold || ties-- > 0)) {
          docs.add(doc);
        }
      }
      best.add(docs);
    }
    return best;
  }
}
