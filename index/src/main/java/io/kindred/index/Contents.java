package io.kindred.index;

import io.kindred.index.search.Subject;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * Looks into a collection for those who show it to people. Not part of the public API. Thread-safe.
 */
public final class Contents {
  private final KindredCollection collection;

  public Contents(KindredCollection collection) {
    this.collection = collection;
  }

  /** The ids of up to so many items, evenly spaced in stored order, and so of all sizes. */
  public List<String> sample(int most) {
    return collection.read(
        snapshot -> {
          int count = Math.min(most, snapshot.size());
          List<String> ids = new ArrayList<>();
          long before = 0;
          for (Segment segment : snapshot.segments()) {
            RoaringBitmap docs = segment.liveDocs();
            ItemReader items = segment.items();
            while (ids.size() < count) {
              long rank = (2L * ids.size() + 1) * snapshot.size() / (2L * count) - before;
              if (rank >= docs.getCardinality()) {
                break;
              }
              ids.add(items.id(docs.select((int) rank)).utf8ToString());
            }
            before += docs.getCardinality();
          }
          return ids;
        });
  }

  /** The first ids that start with the prefix, in order. */
  public List<String> idsStartingWith(String prefix, int most) {
    return collection.read(
        snapshot -> {
          List<String> ids = new ArrayList<>();
          Terms terms = MultiTerms.getTerms(snapshot.reader(), Fields.ID);
          TermsEnum all = terms == null ? TermsEnum.EMPTY : terms.iterator();
          boolean more = all.seekCeil(new BytesRef(prefix)) != TermsEnum.SeekStatus.END;
          for (; more && ids.size() < most; more = all.next() != null) {
            String id = all.term().utf8ToString();
            if (!id.startsWith(prefix)) {
              break;
            }
            // A deleted item's term stays until its segment is merged.
            if (snapshot.find(id).isPresent()) {
              ids.add(id);
            }
          }
          return ids;
        });
  }

  /** The query as a search would read it. */
  public Subject subjectOf(Query query) {
    return collection.read(query.resolver::resolve);
  }
}
