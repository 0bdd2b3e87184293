package io.kindred.index.search;

import io.kindred.index.screen.Profile;
import io.kindred.index.screen.ScreenTerms;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Segment;
import io.kindred.index.store.TermReader;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/** Keeps the graphs that have the query's rarest terms. Not thread-safe. */
final class ContainsScreen implements Screen {
  /** One more intersection costs about as much as verifying this many candidates. */
  private static final int CANDIDATES_PER_INTERSECTION = 4;

  /** After this many terms in a row that did not pay, the commoner ones will not either. */
  private static final int PATIENCE = 24;

  private final byte[] query;

  /** The query's tagged terms, by profile family. */
  private final int[][] required = new int[8][];

  /** By segment and family, each tagged term below its frequency, rarest first. */
  private final Map<Integer, long[]> ordered = new HashMap<>();

  ContainsScreen(Graph query) {
    this.query = GraphCodec.encode(query);
  }

  @Override
  public RoaringBitmap candidates(Segment segment, int from, int to) throws IOException {
    return within(segment, RoaringBitmap.bitmapOfRange(from, to));
  }

  /** The candidates among some docs of one block. */
  RoaringBitmap within(Segment segment, RoaringBitmap range) throws IOException {
    int from = range.isEmpty() ? 0 : range.first();
    TermReader profiles = segment.terms(Fields.PROFILE);
    TermReader screen = segment.terms(Fields.SCREEN);
    RoaringBitmap candidates = new RoaringBitmap();
    for (Profile profile : segment.profiles()) {
      RoaringBitmap docs =
          RoaringBitmap.and(range, profiles.docs(profile.term(), from / TermReader.BLOCK_DOCS));
      if (docs.getCardinality() > CANDIDATES_PER_INTERSECTION) {
        narrow(docs, rarestFirst(segment, screen, profile), profile, screen);
      }
      candidates.or(docs);
    }
    return candidates;
  }

  private static void narrow(RoaringBitmap docs, long[] terms, Profile profile, TermReader screen)
      throws IOException {
    int left = docs.getCardinality();
    int block = docs.first() / TermReader.BLOCK_DOCS;
    int idle = 0;
    for (int i = 0;
        i < terms.length && left > CANDIDATES_PER_INTERSECTION && idle < PATIENCE;
        i++) {
      int tagged = (int) terms[i];
      if (ScreenTerms.depth(tagged) <= profile.depth()) {
        docs.and(screen.docs(ScreenTerms.term(tagged), block));
        int before = left;
        left = docs.getCardinality();
        idle = before - left >= CANDIDATES_PER_INTERSECTION ? 0 : idle + 1;
      }
    }
  }

  private long[] rarestFirst(Segment segment, TermReader screen, Profile profile)
      throws IOException {
    int family = profile.family();
    int key = segment.number() * required.length + family;
    long[] terms = ordered.get(key);
    if (terms == null) {
      if (required[family] == null) {
        required[family] = ScreenTerms.local().requiredBy(query, profile);
      }
      terms = new long[required[family].length];
      for (int i = 0; i < terms.length; i++) {
        int tagged = required[family][i];
        terms[i] = ((long) screen.frequency(ScreenTerms.term(tagged)) << 32) | tagged;
      }
      Arrays.sort(terms);
      ordered.put(key, terms);
    }
    return terms;
  }
}
