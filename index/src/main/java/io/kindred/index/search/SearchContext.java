package io.kindred.index.search;

import io.kindred.index.Mode;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.filter.Filters;
import io.kindred.index.match.Isomorphs;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** One search in progress: its question, the items it may return, and what it has done so far. */
final class SearchContext {

  final Snapshot snapshot;
  final SearchPlan question;
  final ResolvedQuery subject;
  final SearchOptions options;
  final Deadline deadline;
  final Mode mode;

  final ItemValues values;
  final TopHits top;
  final AtomicLong candidates = new AtomicLong();
  final AtomicLong verified = new AtomicLong();
  final List<String> warnings = new ArrayList<>();

  private final FacetTally facets;
  private final ItemValues facetValues;
  private final @Nullable List<RoaringBitmap> filtered;
  private final Set<String> undecided = new TreeSet<>();
  private volatile boolean complete = true;
  private boolean approximate;

  SearchContext(Snapshot snapshot, SearchPlan question, Deadline deadline) throws IOException {
    this(snapshot, question, deadline, passing(question.options.filter(), snapshot));
  }

  private static @Nullable List<RoaringBitmap> passing(@Nullable String filter, Snapshot snapshot)
      throws IOException {
    return filter == null ? null : Filters.apply(filter, snapshot);
  }

  /** Among these live docs of each segment, in place of those that pass the filter. */
  SearchContext(
      Snapshot snapshot,
      SearchPlan question,
      Deadline deadline,
      @Nullable List<RoaringBitmap> filtered)
      throws IOException {
    this.snapshot = snapshot;
    this.question = question;
    this.deadline = deadline;
    subject = question.subject;
    options = question.options;
    mode = question.mode;
    warnings.addAll(subject.warnings(question.isExactContains()));
    this.filtered = filtered;
    List<String> named = new ArrayList<>(options.shown().chosenFields());
    Optional.ofNullable(options.sort()).map(SearchOptions.Sort::name).ifPresent(named::add);
    if (!question.hasDefiniteHits()) {
      named.addAll(options.shown().facets()); // They are counted once the shards' hits are merged.
    }
    values = ItemValues.of(named, snapshot);
    facets = new FacetTally(options.shown().facets());
    facetValues = ItemValues.of(options.shown().facets(), snapshot);
    TopHits.Observer everyHit =
        facets.isWanted() && question.hasDefiniteHits() ? this::countFacets : null;
    top = new TopHits(options.limit(), question.cut().sort(), values, question.after, everyHit);
  }

  private void countFacets(ItemReader items, int doc) throws IOException {
    facets.add(facetValues.metadata(items.details(doc), items, doc));
  }

  /** Notes that a search for more hits might find better ones. */
  void markApproximate() {
    approximate = true;
  }

  Graph graph() {
    return question.graph();
  }

  /** The segment's live docs that pass the filter. Shared: do not change it. */
  RoaringBitmap allowed(Segment segment) {
    return filtered == null ? segment.liveDocs() : filtered.get(segment.number());
  }

  /** Whether every doc of the segment is allowed. */
  boolean allowsAll(Segment segment) {
    return filtered == null && !segment.reader().hasDeletions();
  }

  long allowedCount() {
    return snapshot.segments().stream().mapToLong(s -> allowed(s).getLongCardinality()).sum();
  }

  /** Whether the deadline has passed, in which case the caller must leave its work undone. */
  boolean mustStop() {
    if (deadline.hasPassed()) {
      complete = false;
      return true;
    }
    return false;
  }

  void markIncomplete() {
    complete = false;
  }

  /** Hard candidates in groups that share one verification; each alone in an exhaustive search. */
  <T> List<Isomorphs<T>> group(List<T> items, IOFunction<T, byte[]> stored) throws IOException {
    return options.exhaustive()
        ? items.stream().map(item -> new Isomorphs<>(item, List.of())).toList()
        : Isomorphs.group(items, stored, deadline);
  }

  /** Notes an item that may be a hit. */
  synchronized void leaveUndecided(ItemReader items, int doc) throws IOException {
    complete = false;
    if (undecided.size() < Findings.MOST_UNDECIDED) {
      undecided.add(items.id(doc).utf8ToString());
    }
  }

  /** Notes an item that is a hit unless its stereo, which was never stored, says otherwise. */
  synchronized void leaveUnrecorded(ItemReader items, int doc) throws IOException {
    leaveUndecided(items, doc);
    warnOnce(
        "some items are undecided because they were indexed from molfiles or JSON before stereo"
            + " was stored; index their files again");
  }

  synchronized void warnOnce(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  /** All that it found, once it has run and its hits are dressed. */
  synchronized Findings findings(List<Findings.Placed> page) {
    return new Findings(
        page,
        new Findings.Reach(complete, top.sawAll(), approximate),
        new Findings.Counts(allowedCount(), candidates.get(), verified.get(), top.total()),
        facets,
        List.copyOf(undecided),
        List.copyOf(warnings));
  }
}
