package io.kindred.index.search;

import io.kindred.index.EditCosts;
import io.kindred.index.Ignore;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Mode;
import io.kindred.index.SearchRequest;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.match.MatchRules;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link SearchRequest}, whose builder explains each.
 *
 * @param limit the most hits to return, or {@link #ALL} or {@link #COUNT}
 * @param matches the most mappings of a hit, or {@link #NO_MATCHES} not even to count them
 * @param candidates 0 for the mode's own choice
 */
public record SearchOptions(
    @Nullable Mode mode,
    int limit,
    boolean induced,
    int matches,
    MatchRules rules,
    double maxDistance,
    @Nullable EditCosts costs,
    boolean approximate,
    boolean exhaustive,
    int candidates,
    @Nullable String encoder,
    @Nullable String filter,
    @Nullable Sort sort,
    Shown shown,
    Paging paging,
    Duration timeout,
    BooleanSupplier cancelled,
    int threads) {
  public static final int ALL = Integer.MAX_VALUE;
  public static final int COUNT = 0;
  public static final int NO_MATCHES = -1;

  /** An order by a metadata value. */
  public record Sort(String name, boolean descending) {}

  /**
   * Which page is wanted.
   *
   * @param cursor null for the first
   * @param query tells this query from others, for one that is no graph
   * @param ofAll whether it is a part of the list of all hits, which {@link Pages} goes through
   */
  public record Paging(@Nullable String cursor, Supplier<String> query, boolean ofAll) {}

  /** The deadline of a search that starts now. */
  public Deadline deadline() {
    return Deadline.after(timeout).or(cancelled);
  }

  SearchOptions pageOfAll(int size, @Nullable String cursor) {
    return with(size, exhaustive, new Paging(cursor, paging.query, true), threads);
  }

  /** For a search that runs beside others, each on its own thread. */
  SearchOptions forOneOfMany(boolean exhaustive) {
    return with(limit, exhaustive, paging, 1);
  }

  private SearchOptions with(int size, boolean exhaustive, Paging paging, int threads) {
    return new SearchOptions(
        mode,
        size,
        induced,
        matches,
        rules,
        maxDistance,
        costs,
        approximate,
        exhaustive,
        candidates,
        encoder,
        filter,
        sort,
        shown,
        paging,
        timeout,
        cancelled,
        threads);
  }

  EditCosts editCosts() {
    return costs == null ? EditCosts.UNIT : costs;
  }

  boolean hasMaxDistance() {
    return Double.isFinite(maxDistance);
  }

  /** Whether the mode ranks by the L1 distance of an encoder's sorted coordinates. */
  static boolean ranksByL1(Mode mode) {
    return mode == Mode.SIMILAR || mode == Mode.ARCHITECTURE;
  }

  /** Whether the mode gives every item a distance, which a search can limit. */
  static boolean hasDistances(Mode mode) {
    return mode == Mode.EDIT || mode == Mode.TANIMOTO || ranksByL1(mode);
  }

  /** Refuses options that the mode would ignore: their user expects something else. */
  void check(Mode chosen) {
    boolean containment = chosen == Mode.CONTAINS || chosen == Mode.INSIDE;
    boolean ranked = ranksByL1(chosen) || approximate;
    refuse(limit == COUNT && paging.cursor != null, "a count has no pages, so it takes no cursor");
    refuse(
        !shown.facets().isEmpty() && paging.cursor != null,
        "facets count the hits of all pages, so ask for them with the first");
    refuse(induced && !containment, "induced applies to the modes contains and inside");
    if (matches != NO_MATCHES) {
      refuse(
          !containment,
          "matches applies to the modes contains and inside, not to %s".formatted(chosen));
      refuse(approximate, "an approximate search cannot count matches");
      refuse(limit == COUNT, "matches are counted within each hit, and a count returns no hits");
      refuse(
          rules.ignores(Ignore.TAUTOMER),
          "matches cannot be counted while tautomers are ignored: several may share one");
    }
    refuse(induced && approximate, "an approximate search cannot be induced");
    refuse(
        rules.stereo() && (!containment || approximate),
        "stereo applies to exact searches in the modes contains and inside; same heeds it anyway");
    for (Ignore ignored : rules.ignored()) {
      boolean always = ignored == Ignore.CHARGE || ignored == Ignore.ISOTOPE;
      boolean contained =
          always ? containment : ignored == Ignore.TAUTOMER && chosen == Mode.CONTAINS;
      refuse(
          chosen != Mode.SAME && (!contained || approximate),
          "ignoring %s applies to %s"
              .formatted(
                  ignored,
                  always
                      ? "exact searches in the modes same, contains and inside"
                      : ignored == Ignore.TAUTOMER
                          ? "exact searches in the modes same and contains"
                          : "the mode same"));
    }
    refuse(costs != null && chosen != Mode.EDIT, "costs apply to the mode edit");
    refuse(
        hasMaxDistance() && !hasDistances(chosen),
        "a largest distance applies to the modes edit, tanimoto, similar and architecture");
    refuse(
        approximate && chosen != Mode.CONTAINS && chosen != Mode.EDIT && !ranksByL1(chosen),
        "approximate applies to the modes contains and edit");
    refuse(
        approximate && chosen == Mode.EDIT && hasMaxDistance(),
        "an approximate search only ranks, so it takes no largest distance");
    refuse(
        limit == COUNT && !hasMaxDistance() && (ranked || hasDistances(chosen)),
        "this search ranks every item, so there is nothing to count; "
            + (approximate ? "search exactly" : "give a largest distance"));
    refuse(
        encoder != null && !ranked && chosen != Mode.EDIT,
        "an encoder applies to the modes similar and architecture, and to approximate searches");
    refuse(
        candidates > 0 && (exhaustive || !(ranked || chosen == Mode.LINEAGE)),
        "candidates apply to lineage and to approximate searches that are not exhaustive");
  }

  private static void refuse(boolean wrong, String rule) {
    if (wrong) {
      throw new InvalidRequestException(rule);
    }
  }
}
