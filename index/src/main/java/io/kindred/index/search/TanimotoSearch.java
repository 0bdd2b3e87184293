package io.kindred.index.search;

import io.kindred.embedders.tokens.CircularFingerprint;
import io.kindred.index.concurrent.Workers;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.TermReader;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.NumericDocValues;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * The mode {@code tanimoto}. A graph that shares c of the query's q features has a similarity of at
 * most c / q, so with an index the search goes down from c = q until that bound loses.
 */
final class TanimotoSearch {
  private static final int SLICE_DOCS = 1 << 12;

  /** A scan of fewer graphs takes no time worth a warning. */
  private static final int LONG_SCAN = 20_000;

  private final SearchContext search;
  private final int[] query;

  TanimotoSearch(SearchContext search) {
    this.search = search;
    query = CircularFingerprint.of(new PackedGraph().load(GraphCodec.encode(search.graph()), 0));
    Arrays.sort(query);
  }

  void run() throws IOException {
    boolean indexed = search.snapshot.manifest().tanimoto();
    if (indexed && !search.options.exhaustive()) {
      searchIndex();
      return;
    } else if (!search.options.exhaustive() && search.allowedCount() > LONG_SCAN) {
      search.warnings.add(
          "the collection has no index for tanimoto, so every graph was read; add one with:"
              + " kindred reindex DIR --no-train --tanimoto");
    }
    for (Segment segment : search.snapshot.segments()) {
      Workers.run(
          (segment.maxDoc() + SLICE_DOCS - 1) / SLICE_DOCS,
          search.options.threads(),
          () -> {
            ItemReader items = segment.items();
            return slice -> scan(segment, items, (long) slice * SLICE_DOCS);
          });
    }
  }

  private void scan(Segment segment, ItemReader items, long from) throws IOException {
    if (search.mustStop()) {
      return;
    }
    RoaringBitmap docs = search.allowed(segment).selectRange(from, from + SLICE_DOCS);
    for (int doc : docs) {
      int[] features = CircularFingerprint.of(items.packed(doc));
      int shared = 0;
      for (int feature : features) {
        shared += Arrays.binarySearch(query, feature) >= 0 ? 1 : 0;
      }
      offer(segment, items, doc, shared, features.length);
    }
    count(docs);
  }

  private void searchIndex() throws IOException {
    List<TermTally> tallies = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      tallies.add(TermTally.of(segment.terms(Fields.FINGERPRINT), query, 0, segment.maxDoc()));
    }
    ItemReaders readers = new ItemReaders();
    for (int shared = query.length; shared >= 0; shared--) {
      if (!isWanted(distance(shared, query.length)) || search.mustStop()) {
        return;
      }
      for (Segment segment : search.snapshot.segments()) {
        offerAll(segment, readers.of(segment), tallies.get(segment.number()), shared);
      }
    }
  }

  private void offerAll(Segment segment, ItemReader items, TermTally tally, int shared)
      throws IOException {
    // OpenSearch stores a number as a set of one, and Lucene shows a plain one as such a set too.
    NumericDocValues lengths =
        DocValues.unwrapSingleton(
            DocValues.getSortedNumeric(segment.reader(), Fields.FINGERPRINT_LENGTH));
    for (int block = 0; block <= (segment.maxDoc() - 1) / TermReader.BLOCK_DOCS; block++) {
      RoaringBitmap docs = tally.withCount(shared, block);
      docs.and(search.allowed(segment));
      for (IntIterator each = docs.getIntIterator(); each.hasNext(); ) {
        int doc = each.next();
        if (!lengths.advanceExact(doc)) {
          throw new CorruptIndexException(
              "item " + doc + " has no fingerprint", segment.reader().toString());
        }
        offer(segment, items, doc, shared, (int) lengths.longValue());
      }
      count(docs);
    }
  }

  private void offer(Segment segment, ItemReader items, int doc, int shared, int length)
      throws IOException {
    int union = query.length + length - shared;
    double distance = distance(shared, union);
    if (isWanted(distance)) {
      double score = union == 0 ? 1 : (double) shared / union;
      search.top.add(
          segment,
          items,
          doc,
          ScoredDoc.rankOf(distance),
          ScoredDoc.Evidence.scored(score, distance, true));
    }
  }

  /** One division, so that 3 of 10 missing is within a largest distance of 0.3. */
  private static double distance(int shared, int union) {
    return union == 0 ? 0 : (double) (union - shared) / union;
  }

  private boolean isWanted(double distance) {
    return distance <= search.options.maxDistance() && search.top.wants(ScoredDoc.rankOf(distance));
  }

  private void count(RoaringBitmap docs) {
    search.candidates.addAndGet(docs.getLongCardinality());
    search.verified.addAndGet(docs.getLongCardinality());
  }
}
