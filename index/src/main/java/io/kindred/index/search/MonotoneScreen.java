package io.kindred.index.search;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.monotone.MonotoneEncoderType;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StoredCoordinates;
import io.kindred.index.store.TermReader;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.LabelLists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Narrows another screen's candidates for {@code contains} by a monotone encoder: first by its
 * terms, then by comparing whole sorted coordinates. Not thread-safe.
 */
final class MonotoneScreen implements Screen {
  /** Fewer candidates are verified sooner than the query is embedded. */
  private static final int WORTHWHILE = 100;

  /** An intersection costs about as much as comparing this many candidates. */
  private static final int CANDIDATES_PER_TERM = 400;

  private final Screen first;
  private final Snapshot snapshot;
  private final EncoderEntry entry;
  private final Graph query;
  private @Nullable SortedCoordinates coordinates;

  private MonotoneScreen(Screen first, Snapshot snapshot, EncoderEntry entry, Graph query) {
    this.first = first;
    this.snapshot = snapshot;
    this.entry = entry;
    this.query = query;
  }

  /** The screen followed by the collection's newest monotone encoder, if it has one. */
  static Screen after(Screen first, Snapshot snapshot, Graph query) {
    Screen screen = first;
    for (EncoderEntry entry : snapshot.manifest().encoders()) {
      // The encoder gives a list all its members, and a query's list needs only one.
      if (entry.architecture().equals(MonotoneEncoderType.NAME) && !LabelLists.areIn(query)) {
        screen = new MonotoneScreen(first, snapshot, entry, query);
      }
    }
    return screen;
  }

  @Override
  public RoaringBitmap candidates(Segment segment, int from, int to) throws IOException {
    RoaringBitmap docs = first.candidates(segment, from, to);
    if (docs.getCardinality() < WORTHWHILE) {
      return docs;
    }
    Encoder<?> encoder = snapshot.load(entry);
    if (coordinates == null) {
      coordinates = encoder.encodeAny(query).coordinates();
    }
    if (docs.getCardinality() > CANDIDATES_PER_TERM) {
      int[] terms = encoder.taskRanking().orElseThrow().hasher().queryBuckets(coordinates);
      intersect(docs, terms, segment.terms(Fields.taskBuckets(entry.name())));
    }
    ItemReader.Column column = segment.items().column(Fields.coordinates(entry.name()));
    RoaringBitmap kept = new RoaringBitmap();
    for (int doc : docs.toArray()) {
      BytesRef stored = column.get(doc);
      if (stored == null
          || StoredCoordinates.distance(coordinates, stored, CoordinateCost.HINGE) == 0) {
        kept.add(doc);
      }
    }
    return kept;
  }

  private static void intersect(RoaringBitmap docs, int[] terms, TermReader reader)
      throws IOException {
    List<RoaringBitmap> postings = new ArrayList<>();
    for (int term : terms) {
      postings.add(reader.docs(term, docs.first() / TermReader.BLOCK_DOCS));
    }
    postings.sort(Comparator.comparingInt(RoaringBitmap::getCardinality));
    for (int i = 0;
        i < postings.size() && (i + 1) * CANDIDATES_PER_TERM < docs.getCardinality();
        i++) {
      docs.and(postings.get(i));
    }
  }
}
