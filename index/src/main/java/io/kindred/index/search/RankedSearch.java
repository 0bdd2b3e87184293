package io.kindred.index.search;

import io.kindred.embedders.Encoder;
import io.kindred.hashing.SortedCoordinates;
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
 * The modes {@code similar} and {@code architecture}, and {@code contains} and {@code edit} by a
 * learned distance: take the items that share the most buckets with the query (or its neighbours in
 * the HNSW graph, if the collection has one), and rank them by the distance of their sorted
 * coordinates, or by the encoder's {@link Reranker finer score}.
 */
final class RankedSearch {
  private static final int FEWEST_CANDIDATES = 200;

  /** A finer score reorders more than the hashes do, so it needs more to choose from. */
  private static final int FEWEST_TO_RERANK = 500;

  private static final int MOST_TO_RERANK = 1000;
  private static final int FEWEST_FROM_GRAPH = 64;
  private static final int CANDIDATES_PER_HIT = 20;
  private static final int CANDIDATES_PER_NEIGHBOUR = 4;

  /** Neighbours grow closer as a collection grows, so a falling share of it is enough. */
  private static final double CANDIDATES_PER_ROOT_OF_SIZE = 3;

  /** A learned asymmetric distance hashes far less sharply than L1. */
  private static final double SHARE_FOR_TASK = 0.1;

  private static final int SLICE_DOCS = 1 << 14;
  private static final int DOCS_BETWEEN_CLOCK_READINGS = 64;

  private final SearchContext search;
  private final TopHits top;
  private final EncoderEntry entry;
  private final Encoder<?> encoder;
  private final Encoder.Ranking ranking;
  private final String bucketField;
  private final boolean forTask;
  private final boolean byGraph;
  private final double maxDistance;
  private final Reranker reranker;

  RankedSearch(SearchContext search) {
    this(search, search.top, !SearchOptions.ranksByL1(search.mode), search.options.maxDistance());
    if (!forTask && entry.isFormerDefault()) {
      search.warnings.add(
          "the default encoder is that of collection format 1, which ranks far worse than today's;"
              + " replace it with: kindred reindex DIR");
    } else if (!entry.isTrained() && reranker == Reranker.NONE) {
      search.warnings.add(
          "the encoder '" + entry.name() + "' is untrained, so this ranking is rough");
    }
  }

  private RankedSearch(SearchContext search, TopHits top, boolean forTask, double maxDistance) {
    this(
        search,
        top,
        forTask,
        maxDistance,
        forTask ? EncoderChoice.trainedFor(search.question) : EncoderChoice.any(search.question));
  }

  private RankedSearch(
      SearchContext search, TopHits top, boolean forTask, double maxDistance, EncoderEntry entry) {
    this.search = search;
    this.top = top;
    this.forTask = forTask;
    this.maxDistance = maxDistance;
    this.entry = entry;
    byGraph = !forTask && search.snapshot.manifest().hnsw();
    encoder = search.snapshot.load(entry);
    ranking = forTask ? encoder.taskRanking().orElseThrow() : encoder.similarity();
    reranker = top == search.top ? Reranker.of(encoder, search) : Reranker.NONE;
    bucketField =
        forTask ? Fields.taskBuckets(entry.name()) : Fields.similarityBuckets(entry.name());
  }

  /** The items whose coordinates lie nearest to another search's query, within its filter. */
  static List<ScoredDoc> neighbours(SearchContext search, int count) throws IOException {
    TopHits nearest = new TopHits(count);
    new RankedSearch(search, nearest, false, Double.POSITIVE_INFINITY).run();
    return nearest.toList();
  }

  /** The candidates that an encoder proposes, by segment, for another search to rank. */
  static List<RoaringBitmap> proposals(
      SearchContext search, EncoderEntry entry, SortedCoordinates query) throws IOException {
    return new RankedSearch(search, search.top, false, Double.POSITIVE_INFINITY, entry)
        .candidates(query);
  }

  void run() throws IOException {
    SortedCoordinates query =
        search.subject instanceof ResolvedQuery.OfModel model
            ? model.encoding().apply(entry)
            : encoder.encodeAny(search.graph()).coordinates();
    rank(query, candidates(query), reranker, top);
  }

  private void rank(
      SortedCoordinates query, List<RoaringBitmap> candidates, Reranker judge, TopHits into)
      throws IOException {
    for (Segment segment : search.snapshot.segments()) {
      RoaringBitmap docs = candidates.get(segment.number());
      Workers.run(
          (segment.maxDoc() + SLICE_DOCS - 1) / SLICE_DOCS,
          search.options.threads(),
          () -> {
            Ranker ranker = new Ranker(query, segment, judge, into);
            return slice ->
                ranker.rank(docs.selectRange((long) slice * SLICE_DOCS, (slice + 1L) * SLICE_DOCS));
          });
    }
  }

  /**
   * The nearest of the candidates by their coordinates, which cost far less than the finer score.
   */
  private List<RoaringBitmap> narrow(
      SortedCoordinates query, List<RoaringBitmap> candidates, int count) throws IOException {
    TopHits nearest = new TopHits(count);
    rank(query, candidates, Reranker.NONE, nearest);
    List<RoaringBitmap> kept = candidates.stream().map(all -> new RoaringBitmap()).toList();
    nearest.toList().forEach(hit -> kept.get(hit.segment().number()).add(hit.doc()));
    return kept;
  }

  private List<RoaringBitmap> candidates(SortedCoordinates query) throws IOException {
    long fewest = top.wantsAll() ? 0 : reach();
    int asked = top == search.top ? search.options.candidates() : 0;
    long budget = asked > 0 ? Math.max(asked, fewest) : usualBudget();
    if (!search.options.exhaustive()
        && (search.question.mayApproximate() || mayWiden())
        && budget < search.allowedCount()) {
      List<RoaringBitmap> chosen =
          byGraph ? nearest(query, (int) budget) : colliding(query, (int) budget);
      // A query that is like nothing collides too little for k hits; only a scan has them.
      if (chosen.stream().mapToLong(RoaringBitmap::getLongCardinality).sum() >= fewest) {
        top.markPruned();
        if (top == search.top) {
          search.markApproximate();
        }
        long most = Math.max(MOST_TO_RERANK, CANDIDATES_PER_HIT * reach());
        boolean tooMany = reranker != Reranker.NONE && asked == 0 && budget > most;
        return tooMany ? narrow(query, chosen, (int) most) : chosen;
      }
    }
    return search.snapshot.segments().stream().map(search::allowed).toList();
  }

  /** The hits of this page and of the earlier ones. */
  private long reach() {
    return top.capacity() + (top == search.top ? search.question.after.given() : 0);
  }

  /** A scan by the finer score is slow, so the next few pages take more candidates instead. */
  private boolean mayWiden() {
    Cursor after = search.question.after;
    return reranker != Reranker.NONE
        && after.floor() == null
        && after.given() <= MOST_TO_RERANK
        && !search.options.paging().ofAll();
  }

  private List<RoaringBitmap> colliding(SortedCoordinates query, int count) throws IOException {
    return new Collisions(search, bucketField, ranking.hasher().queryBuckets(query)).best(count);
  }

  private List<RoaringBitmap> nearest(SortedCoordinates query, int count) throws IOException {
    List<RoaringBitmap> nearest = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      nearest.add(
          NeighbourGraph.nearest(
              segment, entry.name(), query, search.allowed(segment), count, encoder));
    }
    return nearest;
  }

  private long usualBudget() {
    if (top.wantsAll()) {
      return Long.MAX_VALUE;
    } else if (byGraph) {
      return Math.max(
          reranker == Reranker.NONE ? FEWEST_FROM_GRAPH : FEWEST_TO_RERANK / 2, 2 * reach());
    }
    int size = search.snapshot.size();
    int perHit = top == search.top ? CANDIDATES_PER_HIT : CANDIDATES_PER_NEIGHBOUR;
    long bySize =
        (long) (forTask ? SHARE_FOR_TASK * size : CANDIDATES_PER_ROOT_OF_SIZE * Math.sqrt(size));
    return Math.max(
        Math.max(reranker == Reranker.NONE ? FEWEST_CANDIDATES : FEWEST_TO_RERANK, bySize),
        perHit * reach());
  }

  /** One thread's tools for one segment. */
  private final class Ranker {
    private final SortedCoordinates query;
    private final Segment segment;
    private final Reranker judge;
    private final TopHits into;
    private final ItemReader items;
    private final ItemReader.Column column;

    Ranker(SortedCoordinates query, Segment segment, Reranker judge, TopHits into) {
      this.query = query;
      this.segment = segment;
      this.judge = judge;
      this.into = into;
      items = segment.items();
      column = items.column(Fields.coordinates(entry.name()));
    }

    void rank(RoaringBitmap docs) throws IOException {
      double levelSize = encoder.levelSize();
      boolean last = into == top;
      int ranked = 0;
      for (var each = docs.getIntIterator(); each.hasNext(); ) {
        int doc = each.next();
        BytesRef stored = column.get(doc);
        if (stored == null) {
          continue;
        }
        // A finer score reads the graph, which takes a second if it is very large.
        boolean looks = judge != Reranker.NONE || ranked % DOCS_BETWEEN_CLOCK_READINGS == 0;
        if (looks && search.mustStop()) {
          break;
        }
        ranked++;
        double distance = levelSize * StoredCoordinates.distance(query, stored, ranking.cost());
        ScoredDoc.Evidence evidence = judge.judge(items, doc, distance);
        long rank = ScoredDoc.rankOf(evidence.distance());
        if ((!last || evidence.distance() <= maxDistance) && into.wants(rank)) {
          into.add(segment, items, doc, rank, evidence);
        }
      }
      search.candidates.addAndGet(into == search.top ? ranked : 0);
    }
  }
}
