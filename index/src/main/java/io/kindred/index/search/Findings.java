package io.kindred.index.search;

import io.kindred.index.FacetCount;
import io.kindred.index.Hit;
import io.kindred.index.Mode;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a search found in a collection or in one of its shards. The findings of shards merge into
 * those of the whole, and only then become a result with a total and a cursor.
 */
public final class Findings {
  static final int MOST_UNDECIDED = 1000;

  /**
   * Which hits a search keeps.
   *
   * @param sort set if it orders all hits before the limit applies
   */
  public record Cut(int limit, SearchOptions.@Nullable Sort sort) {}

  /** A hit with its place in the order. */
  record Placed(Position position, Hit hit) {}

  /**
   * How far a search came.
   *
   * @param sawAll whether it counted every hit
   * @param approximate whether a search for more hits might find better ones
   */
  record Reach(boolean complete, boolean sawAll, boolean approximate) {
    Reach and(Reach other) {
      return new Reach(
          complete && other.complete, sawAll && other.sawAll, approximate || other.approximate);
    }
  }

  /**
   * The items that a search met.
   *
   * @param allowed those that pass the filter
   * @param hits the hits that it heard of, less those of earlier pages
   */
  record Counts(long allowed, long candidates, long verified, long hits) {
    Counts plus(Counts other) {
      return new Counts(
          allowed + other.allowed,
          candidates + other.candidates,
          verified + other.verified,
          hits + other.hits);
    }
  }

  private record Result(
      Mode mode,
      List<Hit> hits,
      long total,
      boolean totalIsExact,
      boolean complete,
      List<String> undecided,
      Optional<String> cursor,
      Map<String, List<FacetCount>> facets,
      long candidates,
      long verified,
      List<String> warnings,
      Duration took)
      implements SearchResult {}

  final List<Placed> page;
  final Reach reach;
  final Counts counts;
  final FacetTally facets;
  final List<String> undecided;
  final List<String> warnings;

  Findings(
      List<Placed> page,
      Reach reach,
      Counts counts,
      FacetTally facets,
      List<String> undecided,
      List<String> warnings) {
    this.page = page;
    this.reach = reach;
    this.counts = counts;
    this.facets = facets;
    this.undecided = undecided;
    this.warnings = warnings;
  }

  /** The findings of one search over the items of all the parts. */
  public static Findings merge(List<Findings> parts, Cut cut) {
    List<Placed> page = new ArrayList<>();
    Reach reach = new Reach(/* complete= */ true, /* sawAll= */ true, /* approximate= */ false);
    Counts counts = new Counts(0, 0, 0, 0);
    Set<String> undecided = new TreeSet<>();
    Set<String> warnings = new LinkedHashSet<>();
    for (Findings part : parts) {
      page.addAll(part.page);
      reach = reach.and(part.reach);
      counts = counts.plus(part.counts);
      undecided.addAll(part.undecided);
      warnings.addAll(part.warnings);
    }
    page.sort(Comparator.comparing(Placed::position, Position.order(cut.sort())));
    return new Findings(
        page.stream().limit(cut.limit()).toList(),
        reach,
        counts,
        FacetTally.sum(parts.stream().map(part -> part.facets).toList()),
        undecided.stream().limit(MOST_UNDECIDED).toList(),
        List.copyOf(warnings));
  }

  /** The same, but incomplete for these reasons, if there are any. */
  public Findings lacking(List<String> reasons) {
    return new Findings(
        page,
        new Reach(reach.complete && reasons.isEmpty(), reach.sawAll, reach.approximate),
        counts,
        facets,
        undecided,
        Stream.concat(reasons.stream(), warnings.stream()).toList());
  }

  /** The answer to a question that was asked at the given {@link System#nanoTime}. */
  public SearchResult toResult(SearchPlan question, long start) throws IOException {
    // A ranking has as many hits as were asked for, however many it came across.
    boolean definite = question.hasDefiniteHits();
    boolean sawAll = definite ? reach.sawAll : page.size() < question.options.limit();
    List<Hit> hits = hits(question);
    List<String> ofMatches = MatchCounts.warnings(hits, question.options.matches());
    List<String> ofReading =
        question.subject instanceof ResolvedQuery.OfGraph given ? given.notes() : List.of();
    Shown shown = question.options.shown();
    FacetTally counted = definite ? facets : new FacetTally(shown.facets());
    if (!definite) {
      hits.forEach(hit -> counted.add(hit.metadata()));
    }
    return new Result(
        question.mode,
        shown.fields() == null
            ? hits
            : hits.stream()
                .<Hit>map(hit -> ((Searcher.DressedHit) hit).with(shown.of(hit.metadata())))
                .toList(),
        question.after.given() + (definite ? counts.hits : page.size()),
        sawAll && reach.complete,
        reach.complete,
        undecided,
        nextCursor(question),
        counted.commonest(),
        counts.candidates,
        counts.verified,
        Stream.of(ofReading, warnings, ofMatches, counted.warnings())
            .flatMap(List::stream)
            .toList(),
        Duration.ofNanos(System.nanoTime() - start));
  }

  private List<Hit> hits(SearchPlan question) {
    SearchOptions.Sort sort = question.options.sort();
    if (sort == null || question.sortsAll()) {
      return page.stream().map(Placed::hit).toList();
    }
    Map<Position, Hit> sorted = new TreeMap<>(Position.order(sort));
    for (Placed placed : page) {
      sorted.put(Position.of(placed.hit, placed.position.rank(), sort), placed.hit);
    }
    return List.copyOf(sorted.values());
  }

  /** The cursor of the page after this, if there may be one. */
  private Optional<String> nextCursor(SearchPlan question) throws IOException {
    boolean full = !page.isEmpty() && page.size() == question.options.limit();
    boolean more =
        counts.hits > page.size()
            || ((!reach.sawAll || !reach.complete) && page.size() < counts.allowed);
    if (!full || !more) {
      return Optional.empty();
    }
    List<Position> given = page.stream().map(Placed::position).toList();
    Cursor next =
        reach.approximate || !reach.complete
            ? question.after.afterRough(given)
            : question.after.afterExact(given);
    return Optional.of(new CursorCodec(question).write(next));
  }
}
