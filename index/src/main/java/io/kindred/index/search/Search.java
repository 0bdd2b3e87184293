package io.kindred.index.search;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.Mode;
import io.kindred.index.filter.Filters;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.match.Deadline;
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
public final class Search {
  private static final int MOST_UNDECIDED = 1000;

  final Snapshot snapshot;
  final Subject subject;
  final SearchOptions options;
  final Deadline deadline;
  final Mode mode;
  final Cursor after;
  final TopHits top;
  final AtomicLong candidates = new AtomicLong();
  final AtomicLong verified = new AtomicLong();
  final List<String> warnings = new ArrayList<>();

  private final @Nullable List<RoaringBitmap> filtered;
  private final Set<String> undecided = new TreeSet<>();
  private volatile boolean complete = true;
  private boolean approximate;

  /** A search whose time starts now. */
  Search(Snapshot snapshot, Subject subject, SearchOptions options) throws IOException {
    this(snapshot, subject, options, options.deadline());
  }

  public Search(Snapshot snapshot, Subject subject, SearchOptions options, Deadline deadline)
      throws IOException {
    this.snapshot = snapshot;
    this.subject = subject;
    this.options = options;
    this.deadline = deadline;
    mode = chooseMode();
    options.check(mode);
    filtered = options.filter() == null ? null : Filters.apply(options.filter(), snapshot);
    if (options.sort() != null) {
      MetadataFields.requireKnown(options.sort().name(), MetadataFields.names(snapshot));
    }
    String cursor = options.paging().cursor();
    after = cursor == null ? Cursor.START : new CursorCodec(this).read(cursor);
    top = new TopHits(options.limit(), sortsAll() ? options.sort() : null, after);
  }

  private Mode chooseMode() {
    Kind kind = snapshot.manifest().kind();
    if ((kind == Kind.MODELS) != (subject instanceof Subject.OfModel)) {
      throw new InvalidRequestException(
          "the collection holds models, so the query must be a checkpoint or an id");
    }
    Mode asked = options.mode();
    if (subject instanceof Subject.OfPattern) {
      if ((asked != null && asked != Mode.CONTAINS) || options.approximate() || options.induced()) {
        throw new InvalidRequestException("SMARTS needs the mode contains, exact and not induced");
      }
      return Mode.CONTAINS;
    }
    if (asked == null) {
      return kind == Kind.MODELS ? usualModeForModels() : Mode.SIMILAR;
    }
    boolean forModels = asked == Mode.LINEAGE || asked == Mode.ARCHITECTURE;
    if (asked != Mode.SIMILAR && forModels != (kind == Kind.MODELS)) {
      throw new InvalidRequestException(
          "the collection holds %s, which have the modes %s"
              .formatted(
                  kind,
                  kind == Kind.MODELS
                      ? "lineage, architecture and similar"
                      : "contains, inside, edit and similar"));
    }
    return asked;
  }

  /** Lineage, unless an encoder is named: then the mode that it serves. */
  private Mode usualModeForModels() {
    if (options.encoder() == null) {
      return Mode.LINEAGE;
    }
    boolean readsOperations =
        snapshot.manifest().encoders().stream()
            .anyMatch(
                entry -> entry.name().equals(options.encoder()) && entry.input() == Kind.GRAPHS);
    return readsOperations ? Mode.ARCHITECTURE : Mode.SIMILAR;
  }

  /** Whether each item is a hit or not, rather than only nearer or farther. */
  boolean hasDefiniteHits() {
    return (mode == Mode.EDIT || SearchOptions.ranksByL1(mode))
        ? options.hasMaxDistance()
        : !options.approximate();
  }

  /** Whether a sort orders all hits before the limit, rather than only those within it. */
  boolean sortsAll() {
    return hasDefiniteHits() || options.paging().ofAll();
  }

  boolean ranksByEncoder() {
    return SearchOptions.ranksByL1(mode) || options.approximate();
  }

  /**
   * Whether it may choose its candidates by the size of the page. Only a first page may: the later
   * ones must bring what it missed.
   */
  boolean mayApproximate() {
    return after.isStart() && (options.limit() == SearchOptions.ALL || !options.paging().ofAll());
  }

  /** Notes that a search for more hits might find better ones. */
  void markApproximate() {
    approximate = true;
  }

  /** The cursor of the page after these hits, if there may be one. */
  Optional<String> cursorAfter(List<Found> page) throws IOException {
    boolean full = !page.isEmpty() && page.size() == options.limit();
    boolean more =
        top.total() > page.size() || ((!top.sawAll() || !complete) && page.size() < allowedCount());
    if (!full || !more) {
      return Optional.empty();
    }
    Cursor next = approximate || !complete ? after.afterRough(page) : after.afterExact(page);
    return Optional.of(new CursorCodec(this).write(next));
  }

  Graph graph() {
    return ((Subject.OfGraph) subject).graph();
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
    if (undecided.size() < MOST_UNDECIDED) {
      undecided.add(items.id(doc).utf8ToString());
    }
  }

  boolean isComplete() {
    return complete;
  }

  synchronized List<String> undecided() {
    return List.copyOf(undecided);
  }
}
