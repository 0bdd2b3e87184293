package io.kindred.index.search;

import io.kindred.index.screen.Profile;
import io.kindred.index.screen.ScreenTerms;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Segment;
import io.kindred.index.store.TermReader;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.roaringbitmap.RoaringBitmap;

/** Keeps the graphs all of whose terms the query has. Not thread-safe. */
final class InsideScreen implements Screen {
  private final byte[] query;
  private final Map<Integer, Optional<int[]>> allowed = new HashMap<>();

  InsideScreen(Graph query) {
    this.query = GraphCodec.encode(query);
  }

  @Override
  public RoaringBitmap candidates(Segment segment, int from, int to) throws IOException {
    TermReader profiles = segment.terms(Fields.PROFILE);
    RoaringBitmap range = RoaringBitmap.bitmapOfRange(from, to);
    RoaringBitmap candidates = new RoaringBitmap();
    for (Profile profile : segment.profiles()) {
      RoaringBitmap docs =
          RoaringBitmap.and(range, profiles.docs(profile.term(), from / TermReader.BLOCK_DOCS));
      Optional<int[]> terms =
          docs.getCardinality() < TermTally.WORTHWHILE_DOCS
              ? Optional.empty()
              : allowed.computeIfAbsent(
                  profile.term(), key -> ScreenTerms.local().allowedBy(query, profile));
      candidates.or(terms.isPresent() ? covered(segment, docs, terms.get()) : docs);
    }
    return candidates;
  }

  private static RoaringBitmap covered(Segment segment, RoaringBitmap docs, int[] terms)
      throws IOException {
    int block = docs.first() / TermReader.BLOCK_DOCS;
    TermTally tally =
        TermTally.of(segment.terms(Fields.SCREEN), terms, docs.first(), docs.last() + 1);
    return RoaringBitmap.and(docs, tally.equalTo(segment.terms(Fields.SCREEN_LENGTH), block));
  }
}
