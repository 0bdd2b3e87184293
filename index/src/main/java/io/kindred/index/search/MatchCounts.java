package io.kindred.index.search;

import io.kindred.index.Hit;
import io.kindred.index.match.CountingMatcher;
import io.kindred.index.match.Decision;
import io.kindred.index.match.Effort;
import io.kindred.index.match.Matches;
import io.kindred.storage.text.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * Counts and lists the matches within each hit of a page. A hit with very many waits for a later
 * round with more effort, so that it cannot starve the others before the deadline.
 */
final class MatchCounts {
  /**
   * The matches within one hit.
   *
   * @param count empty if it was not asked for; a lower bound unless exact
   */
  record Found(OptionalLong count, boolean exact, List<List<Integer>> mappings) {
    static final Found NOT_ASKED = new Found(OptionalLong.empty(), false, List.of());
  }

  private static final long FIRST_EFFORT = 1_000_000;

  /** The most node numbers in the mappings of a page, where each mapping counts for four more. */
  private static final long MOST_NUMBERS = 2L * Limits.GRAPH_ELEMENTS;

  private final SearchContext search;
  private final CountingMatcher matcher;
  private final List<ScoredDoc> hits;
  private final Found[] found;
  private final ItemReaders readers = new ItemReaders();
  private long room;

  private MatchCounts(SearchContext search, List<ScoredDoc> hits) {
    this.search = search;
    this.hits = hits;
    matcher = (CountingMatcher) Containment.of(search).matchers().get();
    found = new Found[hits.size()];
    room = MOST_NUMBERS / (firstMapping(0).length + 4L);
  }

  /** What is found for each hit, in their order. */
  static List<Found> of(SearchContext search, List<ScoredDoc> hits) throws IOException {
    if (search.options.matches() == SearchOptions.NO_MATCHES || hits.isEmpty()) {
      return hits.stream().map(hit -> Found.NOT_ASKED).toList();
    }
    return new MatchCounts(search, hits).run();
  }

  private int[] firstMapping(int hit) {
    return Objects.requireNonNull(hits.get(hit).evidence().mapping());
  }

  private List<Found> run() throws IOException {
    List<Integer> open = IntStream.range(0, hits.size()).boxed().toList();
    for (long steps = FIRST_EFFORT; !open.isEmpty(); steps = Effort.more(steps)) {
      List<Integer> later = new ArrayList<>();
      for (int hit : open) {
        if (!count(hit, steps)) {
          later.add(hit);
        }
      }
      open = later;
    }
    return List.of(found);
  }

  /** Counts afresh, keeps the better of the two results, and says whether that is the last word. */
  private boolean count(int hit, long steps) throws IOException {
    Found best = found[hit];
    room += best == null ? 0 : best.mappings.size();
    int wanted = (int) Math.min(search.options.matches(), room);
    if (best == null) {
      best = found(1, false, wanted > 0 ? List.of(firstMapping(hit)) : List.of());
    }
    Matches matches = new Matches(wanted);
    Effort effort = new Effort(search.deadline).allow(steps);
    boolean late = search.deadline.hasPassed();
    Decision decision =
        late
            ? Decision.UNDECIDED
            : matcher.count(readers.payloadCopy(hits.get(hit).address()), 0, effort, matches);
    if (matches.count() >= best.count.orElseThrow()) {
      boolean exact = decision == Decision.YES && matches.count() < Matches.MOST;
      best = found(matches.count(), exact, matches.mappings());
    }
    found[hit] = best;
    room -= best.mappings.size();
    // Undecided with effort to spare is a lack of memory.
    return late || decision != Decision.UNDECIDED || effort.spend(0);
  }

  private static Found found(long count, boolean exact, List<int[]> mappings) {
    return new Found(
        OptionalLong.of(count),
        exact,
        mappings.stream().map(mapping -> Arrays.stream(mapping).boxed().toList()).toList());
  }

  /** What the user must know of the counts and lists of these hits, who asked for so many. */
  static List<String> warnings(List<Hit> hits, int wanted) {
    long huge = 0;
    long cut = 0;
    long unlisted = 0;
    for (Hit hit : hits) {
      long count = hit.matchCount().orElse(0);
      huge += count == Matches.MOST ? 1 : 0;
      cut += count > 0 && count < Matches.MOST && !hit.matchCountIsExact() ? 1 : 0;
      unlisted += hit.mappings().size() < Math.min(count, wanted) ? 1 : 0;
    }
    List<String> warnings = new ArrayList<>();
    if (huge > 0) {
      warnings.add(
          "counting stops at %,d matches, and %s more".formatted(Matches.MOST, have(huge)));
    }
    if (cut > 0) {
      warnings.add(
          have(cut)
              + " a match count that is only a lower bound: the timeout came first, the query is"
              + " too large for the heap, or stereo was not stored");
    }
    if (unlisted > 0) {
      warnings.add(have(unlisted) + " more mappings than fit in one reply" + Limits.MORE_MEMORY);
    }
    return warnings;
  }

  private static String have(long hits) {
    return hits == 1 ? "1 hit has" : "%,d hits have".formatted(hits);
  }
}
