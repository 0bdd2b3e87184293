package io.kindred.index.search;

import io.kindred.embedders.Encoder;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.Kind;
import io.kindred.index.concurrent.Workers;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.NeighbourGraph;
import io.kindred.index.store.Segment;
import io.kindred.index.store.StoredCoordinates;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * The modes {@code similar} and {@code architecture}, and approximate {@code contains} and {@code
 * edit}: take the items that share the most buckets with the query (or its neighbours in the HNSW
 * graph, if the collection has one), and rank them by the distance of their sorted coordinates.
 */
final class RankedSearch {
  private static final int FEWEST_CANDIDATES = 200;
  private static final int FEWEST_FROM_GRAPH = 64;
  private static final int CANDIDATES_PER_HIT = 20;

  /** Neighbours grow closer as a collection grows, so a falling share of it is enough. */
  private static final double CANDIDATES_PER_ROOT_OF_SIZE = 3;

  /** A learned asymmetric distance hashes far less sharply than L1. */
  private static final double SHARE_FOR_TASK = 0.1;

  private static final int SLICE_DOCS = 1 << 14;

  private final SearchContext search;
  private final TopHits top;
  private final EncoderEntry entry;
  private final Encoder<?> encoder;
  private final Encoder.Ranking ranking;
  private final String bucketField;
  private final boolean forTask;
  private final boolean byGraph;
  private final double maxDistance;

  RankedSearch(SearchContext search) {
    this(search, search.top, !SearchOptions.ranksByL1(search.mode), search.options.maxDistance());
    if (!entry.isTrained()) {
      search.warnings.add(
          "the encoder '" + entry.name() + "' is untrained, so this ranking is rough");
    }
  }

  private RankedSearch(SearchContext search, TopHits top, boolean forTask, double maxDistance) {
    this.search = search;
    this.top = top;
    this.forTask = forTask;
    this.maxDistance = maxDistance;
    entry =
        forTask ? EncoderChoice.trainedFor(search.question) : EncoderChoice.any(search.question);
    byGraph = !forTask && search.snapshot.manifest().hnsw();
    encoder = search.snapshot.load(entry);
    ranking = forTask ? encoder.taskRanking().orElseThrow() : encoder.similarity();
    bucketField =
        forTask ? Fields.taskBuckets(entry.name()) : Fields.similarityBuckets(entry.name());
  }

  /** The items most similar to another search's query, within its filter. */
  static List<ScoredDoc> neighbours(SearchContext search, int count) throws IOException {
    TopHits nearest = new TopHits(count);
    new RankedSearch(search, nearest, false, Double.POSITIVE_INFINITY).run();
    return nearest.toList();
  }

  void run() throws IOException {
    SortedCoordinates query =
        search.subject instanceof ResolvedQuery.OfModel model
            ? model.encoding().apply(entry)
            : encoder.encodeAny(search.graph()).coordinates();
    List<RoaringBitmap> candidates = candidates(query);
    for (Segment segment : search.snapshot.segments()) {
      RoaringBitmap docs = candidates.get(segment.number());
      Workers.run(
          (segment.maxDoc() + SLICE_DOCS - 1) / SLICE_DOCS,
          search.options.threads(),
          () -> {
            ItemReader items = segment.items();
            ItemReader.Column column = items.column(Fields.coordinates(entry.name()));
            return slice -> rank(query, segment, items, column, docs, slice * SLICE_DOCS);
          });
    }
  }

  private List<RoaringBitmap> candidates(SortedCoordinates query) throws IOException {
    int fewest = top.wantsAll() ? 0 : top.capacity();
    int asked = search.options.candidates();
    long budget = asked > 0 ? Math.max(asked, fewest) : usualBudget();
    if (!search.options.exhaustive()
        && search.question.mayApproximate()
        && budget < search.allowedCount()) {
      List<RoaringBitmap> chosen =
          byGraph ? nearest(query, (int) budget) : colliding(query, (int) budget);
      // A query that is like nothing collides too little for k hits; only a scan has them.
      if (chosen.stream().mapToLong(RoaringBitmap::getLongCardinality).sum() >= fewest) {
        top.markPruned();
        if (top == search.top) {
          search.markApproximate();
        }
        return chosen;
      }
    }
    return search.snapshot.segments().stream().map(search::allowed).toList();
  }

  private List<RoaringBitmap> colliding(SortedCoordinates query, int count) throws IOException {
    return new Collisions(search, bucketField, ranking.hasher().queryBuckets(query)).best(count);
  }

  private List<RoaringBitmap> nearest(SortedCoordinates query, int count) throws IOException {
    Kind kind = entry.input();
    List<RoaringBitmap> nearest = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      nearest.add(
          NeighbourGraph.nearest(
              segment, entry.name(), query, search.allowed(segment), count, kind));
    }
    return nearest;
  }

  private long usualBudget() {
    if (top.wantsAll()) {
      return Long.MAX_VALUE;
    } else if (byGraph) {
      return Math.max(FEWEST_FROM_GRAPH, 2L * top.capacity());
    }
    int size = search.snapshot.size();
    long bySize =
        (long) (forTask ? SHARE_FOR_TASK * size : CANDIDATES_PER_ROOT_OF_SIZE * Math.sqrt(size));
    return Math.max(
        Math.max(FEWEST_CANDIDATES, bySize), (long) CANDIDATES_PER_HIT * top.capacity());
  }

  private void rank(
      SortedCoordinates query,
      Segment segment,
      ItemReader items,
      ItemReader.Column column,
      RoaringBitmap docs,
      int from)
      throws IOException {
    if (search.mustStop()) {
      return;
    }
    double levelSize = encoder.levelSize();
    int ranked = 0;
    var iterator = docs.getIntIterator();
    iterator.advanceIfNeeded(from);
    while (iterator.hasNext() && iterator.peekNext() - from < SLICE_DOCS) {
      int doc = iterator.next();
      BytesRef stored = column.get(doc);
      if (stored == null) {
        continue;
      }
      ranked++;
      double distance = levelSize * StoredCoordinates.distance(query, stored, ranking.cost());
      long rank = ScoredDoc.rankOf(distance);
      if (distance <= maxDistance && top.wants(rank)) {
        top.add(segment, items, doc, rank, ScoredDoc.Evidence.estimated(distance));
      }
    }
    search.candidates.addAndGet(ranked);
  }
}
