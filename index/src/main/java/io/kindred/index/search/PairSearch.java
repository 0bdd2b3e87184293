package io.kindred.index.search;

import static java.util.Objects.requireNonNull;

import io.kindred.index.Hit;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.ItemPair;
import io.kindred.index.Kind;
import io.kindred.index.Mode;
import io.kindred.index.PairsSummary;
import io.kindred.index.concurrent.Workers;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds what a search from each item of a collection would, as pairs. In a folder each search looks
 * only at the item's {@link PairPartners}. The pairs come in the same order at any thread count.
 */
public final class PairSearch {
  private static final int ITEMS_PER_THREAD_AND_ROUND = 256;
  private static final int MODELS_PER_THREAD_AND_ROUND = 4;
  private static final int IDS_PER_PAGE = 10_000;
  private static final int MOST_WARNINGS = 20;

  private record Summary(
      long pairs,
      List<List<String>> clusters,
      List<String> undecided,
      List<String> warnings,
      Duration took)
      implements PairsSummary {}

  /** An item's search, or why there was none. */
  private record Outcome(
      String id, @Nullable Findings findings, @Nullable KindredException refusal) {}

  /** Searches from an item by its number; null if it needs no search. */
  private interface Searches {
    @Nullable Outcome from(int item) throws IOException;
  }

  private final CollectionView view;
  private final SearchOptions options;
  private final Mode mode;
  private final Consumer<ItemPair> listener;
  private final IdClusters clusters = new IdClusters();
  private final List<String> undecided = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Where either search may find a pair, all wait for the end. */
  private final Map<List<String>, Double> eitherWay = new LinkedHashMap<>();

  private long pairs;

  public PairSearch(CollectionView view, SearchOptions options, Consumer<ItemPair> listener) {
    this.view = view;
    this.options = options;
    this.mode = requireNonNull(options.mode());
    this.listener = listener;
    if (mode == Mode.CONTAINS || mode == Mode.INSIDE) {
      throw new InvalidRequestException(
          "pairs have no direction, unlike the mode " + mode + "; search with --queries instead");
    } else if (SearchOptions.hasDistances(mode) && !options.hasMaxDistance()) {
      throw new InvalidRequestException("pairs in the mode " + mode + " need a largest distance");
    }
    SearchPlan.check(view.manifest(), options);
  }

  public PairsSummary run(Progress progress) throws IOException {
    long start = System.nanoTime();
    progress.update("reading", 0, 0);
    if (view instanceof SnapshotView folder) {
      inFolder(folder.snapshot(), progress);
    } else {
      inCluster(progress);
    }
    eitherWay.forEach((ids, distance) -> report(new ItemPair(ids.get(0), ids.get(1), distance)));
    return new Summary(
        pairs,
        clusters.toList(),
        List.copyOf(undecided),
        List.copyOf(warnings),
        Duration.ofNanos(System.nanoTime() - start));
  }

  private void inFolder(Snapshot snapshot, Progress progress) throws IOException {
    PairPartners partners = new PairPartners(snapshot, mode, options);
    SearchOptions each = options.forOneOfMany(/* exhaustive= */ partners.areFew());
    Searches searches =
        item -> {
          List<RoaringBitmap> allowed = partners.of(item);
          return allowed.isEmpty()
              ? null
              : search(
                  partners.id(item),
                  each,
                  plan ->
                      Searcher.search(new SearchContext(snapshot, plan, each.deadline(), allowed)));
        };
    runAll(partners.size(), searches, PairPartners.isSymmetric(mode), progress);
  }

  private void inCluster(Progress progress) throws IOException {
    List<String> ids = new ArrayList<>();
    new Listing(options.filter(), null, IDS_PER_PAGE, Shown.USUAL, /* whole= */ false)
        .forEach(view, item -> ids.add(item.id()));
    SearchOptions each = options.forOneOfMany(/* exhaustive= */ false);
    Searches searches =
        item -> search(ids.get(item), each, plan -> view.search(plan, each.deadline()));
    runAll(ids.size(), searches, /* eachOnce= */ false, progress);
  }

  private Outcome search(String id, SearchOptions each, IOFunction<SearchPlan, Findings> searcher)
      throws IOException {
    try {
      SearchPlan plan = new SearchPlan(view.manifest(), QueryResolver.stored(id, view), each);
      return new Outcome(id, searcher.apply(plan), null);
    } catch (InvalidRequestException unfit) {
      return new Outcome(id, null, unfit); // Such as a model that the encoder could not take.
    }
  }

  private void runAll(int items, Searches searches, boolean eachOnce, Progress progress)
      throws IOException {
    boolean graphs = view.manifest().kind() == Kind.GRAPHS;
    int round =
        options.threads() * (graphs ? ITEMS_PER_THREAD_AND_ROUND : MODELS_PER_THREAD_AND_ROUND);
    KindredException refusal = null;
    int refused = 0;
    for (int done = 0; done < items; done += round) {
      progress.update("finding pairs", done, items);
      int first = done;
      @Nullable Outcome[] outcomes = new Outcome[Math.min(round, items - done)];
      Workers.run(
          outcomes.length, options.threads(), () -> i -> outcomes[i] = searches.from(first + i));
      for (Outcome outcome : outcomes) {
        if (outcome != null) {
          take(outcome, eachOnce);
          if (outcome.refusal != null) {
            refused++;
            refusal = outcome.refusal;
          }
        }
      }
    }
    if (refusal != null && refused == items) {
      throw refusal;
    }
  }

  private void take(Outcome outcome, boolean eachOnce) {
    Findings findings = outcome.findings;
    if ((findings == null || !findings.reach.complete())
        && undecided.size() < Findings.MOST_UNDECIDED) {
      undecided.add(outcome.id);
    }
    if (findings == null) {
      warn(String.valueOf(requireNonNull(outcome.refusal).getMessage()));
      return;
    }
    findings.warnings.forEach(this::warn);
    for (Findings.Placed placed : findings.page) {
      Hit hit = placed.hit();
      int order = hit.id().compareTo(outcome.id);
      List<String> ids = order > 0 ? List.of(outcome.id, hit.id()) : List.of(hit.id(), outcome.id);
      if (order != 0 && eachOnce) {
        report(new ItemPair(ids.get(0), ids.get(1), hit.distance()));
      } else if (order != 0) {
        eitherWay.merge(ids, hit.distance(), Math::min);
      }
    }
  }

  private void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
  }

  private void report(ItemPair pair) {
    pairs++;
    clusters.join(pair.a(), pair.b());
    listener.accept(pair);
  }
}
