package io.kindred.index.search;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.lineage.EarlierSketch;
import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.LineageCodes;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.index.concurrent.Workers;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * The mode {@code lineage}: take the models that share the most buckets with the query, order them
 * by their codes, and verify the nearest by aligning weights. Only kin are hits.
 */
final class LineageSearch {
  static final String EARLIER =
      "some models were sketched by an earlier release, which kept only samples; indexing them again would tell more";
  static final String ADAPTER =
      "an adapter is kin only to adapters; origin names the full models that it fits or was merged into";

  private static final int FEWEST_RANKED = 200;
  private static final double SHARE_RANKED = 0.25;
  private static final int FEWEST_VERIFIED = 32;
  private static final double SHARE_VERIFIED = 0.04;

  private record Candidate(Segment segment, int doc, double distance) {}

  private final SearchContext search;
  private final ModelSketch query;
  private final Optional<EarlierSketch> earlier;
  private final AtomicInteger kin = new AtomicInteger();

  private final DoubtfulCopies<Candidate> doubtful;
  private volatile boolean sawEarlier;

  LineageSearch(SearchContext search) {
    this.search = search;
    ResolvedQuery.OfModel model = (ResolvedQuery.OfModel) search.subject;
    query = model.sketch().get();
    earlier = model.earlier().get();
    doubtful = new DoubtfulCopies<>(query);
  }

  void run() throws IOException {
    long size = search.allowedCount();
    int asked = search.options.candidates();
    int round =
        search.options.exhaustive()
            ? (int) size
            : asked > 0 ? asked : (int) Math.max(FEWEST_VERIFIED, SHARE_VERIFIED * size);
    boolean whole = search.top.wantsAll() || !search.question.mayApproximate();
    int wanted = whole ? (int) size : search.top.capacity();
    long ranked =
        Math.max(Math.max(FEWEST_RANKED, (long) (SHARE_RANKED * size)), Math.max(round, wanted));
    List<Candidate> candidates = nearestFirst(ranked, size);
    search.candidates.set(candidates.size());
    // A large family goes on past one round; the first round without kin marks its end.
    int done = 0;
    int before;
    do {
      before = kin.get();
      int end = (int) Math.min(candidates.size(), (long) done + round);
      verify(candidates.subList(done, end));
      done = end;
    } while (done < candidates.size()
        && kin.get() > before
        && kin.get() < wanted
        && round < wanted);
    for (var settled : doubtful.settle(LineageSearch::sketchOf)) {
      add(settled.place(), settled.kinship());
    }
    warn();
    if (done < size) {
      search.top.markPruned();
      if (!whole) {
        search.markApproximate();
      }
    }
  }

  private List<Candidate> nearestFirst(long count, long size) throws IOException {
    List<LineageCodes> readings =
        Stream.concat(Stream.of(query), earlier.map(EarlierSketch::sketch).stream())
            .map(LineageCodes::of)
            .toList();
    List<RoaringBitmap> chosen =
        count < size
            ? colliding(readings, (int) count)
            : search.snapshot.segments().stream().map(search::allowed).toList();
    List<Candidate> candidates = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      ItemReader.Column column = segment.items().column(Fields.LINEAGE_CODES);
      for (int doc : chosen.get(segment.number())) {
        byte[] stored = BytesRef.deepCopyOf(requireNonNull(column.get(doc))).bytes;
        LineageCodes codes = LineageCodes.fromBytes(stored);
        double distance =
            readings.stream().mapToDouble(own -> own.distanceTo(codes)).min().orElseThrow();
        candidates.add(new Candidate(segment, doc, distance));
      }
    }
    candidates.sort(Comparator.comparingDouble(Candidate::distance));
    return candidates;
  }

  /** By segment, the models that share the most buckets with either reading of the query. */
  private List<RoaringBitmap> colliding(List<LineageCodes> readings, int count) throws IOException {
    List<RoaringBitmap> chosen =
        search.snapshot.segments().stream().map(segment -> new RoaringBitmap()).toList();
    for (LineageCodes codes : readings) {
      List<RoaringBitmap> best =
          new Collisions(search, Fields.LINEAGE_BUCKETS, codes.queryBuckets()).best(count);
      for (int i = 0; i < best.size(); i++) {
        chosen.get(i).or(best.get(i));
      }
    }
    return chosen;
  }

  static Kinship compare(
      ModelSketch query, Optional<EarlierSketch> earlier, ModelSketch candidate) {
    Kinship today = Lineage.compare(query, candidate);
    return earlier.isPresent() && candidate.inventory().isEmpty()
        ? earlier.get().improve(today, candidate)
        : today;
  }

  private void verify(List<Candidate> candidates) throws IOException {
    Workers.run(
        candidates.size(), search.options.threads(), () -> task -> verify(candidates.get(task)));
  }

  private void verify(Candidate candidate) throws IOException {
    ItemReader items = candidate.segment.items();
    if (search.mustStop()) {
      search.leaveUndecided(items, candidate.doc);
      return;
    }
    search.verified.incrementAndGet();
    ModelSketch sketch = sketchOf(candidate);
    Kinship kinship = compare(query, earlier, sketch);
    if (sketch.inventory().isEmpty()) {
      sawEarlier = true;
    }
    if (kinship.verdict().isKin()) {
      kin.incrementAndGet();
      if (!doubtful.holdsBack(candidate, kinship)) {
        add(candidate, kinship);
      }
    }
  }

  private static ModelSketch sketchOf(Candidate candidate) throws IOException {
    return ModelSketch.fromBytes(candidate.segment.items().payloadCopy(candidate.doc));
  }

  private void add(Candidate candidate, Kinship kinship) throws IOException {
    double distance = 1 - kinship.score();
    ScoredDoc.Evidence evidence =
        new ScoredDoc.Evidence(distance, true, null, Relations.of(kinship));
    search.top.add(
        candidate.segment,
        candidate.segment.items(),
        candidate.doc,
        ScoredDoc.rankOf(distance),
        evidence);
  }

  private void warn() {
    if (sawEarlier || query.inventory().isEmpty()) {
      search.warnings.add(EARLIER);
    }
    query
        .inventory()
        .filter(Inventory::isAdapter)
        .ifPresent(adapter -> search.warnings.add(ADAPTER));
    query
        .inventory()
        .flatMap(model -> model.unread().stream().findFirst())
        .ifPresent(
            part ->
                search.warnings.add(
                    "the query was read in part: '%s' (%s)".formatted(part.name(), part.reason())));
  }
}
