package io.kindred.index.search;

import io.kindred.index.concurrent.Workers;
import io.kindred.index.match.CostUnits;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * The mode {@code edit} within a budget. The candidates are the graphs with the lowest bounds in
 * the index, and the most similar ones. Each gets a mapping; round by round, the better half gets
 * more steps to improve it. A hit is verified if its bounds have met.
 */
final class ApproximateEditSearch {
  static int USUAL_CANDIDATES = 400;
  private static final int CANDIDATES_PER_HIT = 20;
  static long FIRST_STEPS = 20_000;
  static int GROWTH = 3, SHRINK = 3, SIM = 4, ROUNDS = 5;
  private static final int CHUNK = 16;

  private final SearchContext search;
  private final CostUnits units;
  private final int hits;

  ApproximateEditSearch(SearchContext search) {
    this.search = search;
    units = new CostUnits(search.options.editCosts());
    hits =
        (int)
            Math.min(search.allowedCount(), search.top.capacity() + search.question.after.given());
  }

  void run() throws IOException {
    search.markApproximate();
    List<EditCandidate> all = candidates();
    refine(all, (verifier, candidate) -> verifier.estimate(candidate, Long.MAX_VALUE));
    List<EditCandidate> open = new ArrayList<>(all);
    long steps = FIRST_STEPS;
    for (int round = 0; round < ROUNDS && hits > 0; round++, steps *= GROWTH) {
      all.sort(Comparator.comparingLong(candidate -> candidate.upper));
      long last = all.get(Math.min(hits, all.size()) - 1).upper;
      open.removeIf(candidate -> candidate.lower >= candidate.upper || candidate.lower > last);
      open.sort(Comparator.comparingLong(candidate -> candidate.lower + candidate.upper));
      if (round > 0) {
        open =
            new ArrayList<>(
                open.subList(0, Math.min(open.size(), Math.max(2 * hits, open.size() / SHRINK))));
      }
      long allowed = steps;
      refine(open, (verifier, candidate) -> verifier.improve(candidate, last, allowed));
    }
    EditVerifier verifier = new EditVerifier(search, units);
    for (EditCandidate candidate : all) {
      if (candidate.mapping != null) {
        verifier.report(candidate, candidate.lower >= candidate.upper);
      }
    }
  }

  private List<EditCandidate> candidates() throws IOException {
    SearchOptions options = search.options;
    long usual = Math.max(USUAL_CANDIDATES, (long) CANDIDATES_PER_HIT * hits);
    long asked = options.candidates() > 0 ? Math.max(options.candidates(), hits) : usual;
    int wanted =
        (int) Math.min(search.allowedCount(), options.exhaustive() ? Long.MAX_VALUE : asked);
    Map<Snapshot.Address, EditCandidate> chosen = new LinkedHashMap<>();
    if (wanted < search.allowedCount()) {
      search.top.markPruned();
      for (ScoredDoc neighbour : RankedSearch.neighbours(search, Math.max(1, wanted / SIM))) {
        chosen.put(neighbour.address(), new EditCandidate(neighbour.address(), 0));
      }
    }
    for (EditCandidate candidate : lowestBounds(wanted)) {
      if (chosen.size() < wanted) {
        chosen.put(candidate.address, candidate);
      }
    }
    return new ArrayList<>(chosen.values());
  }

  /** At least so many graphs, lowest bound first. */
  private List<EditCandidate> lowestBounds(int wanted) throws IOException {
    List<EditCandidate> admitted = new ArrayList<>();
    List<EditBounds> bounds = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      bounds.add(new EditBounds(segment, search.graph(), units));
    }
    long done = -1;
    for (long level = 4 * units.stride();
        admitted.size() < wanted && done < CostUnits.UNLIMITED; ) {
      long next = CostUnits.UNLIMITED;
      for (Segment segment : search.snapshot.segments()) {
        RoaringBitmap allowed = search.allowed(segment);
        EditBounds.Listener listener =
            (doc, bound) -> {
              if (allowed.contains(doc)) {
                admitted.add(new EditCandidate(new Snapshot.Address(segment, doc), bound));
              }
            };
        next = Math.min(next, bounds.get(segment.number()).scan(done, level, listener));
      }
      done = level;
      level = Math.min(CostUnits.UNLIMITED, Math.max(next, level + level / 2));
    }
    admitted.sort(Comparator.comparingLong(candidate -> candidate.lower));
    return admitted;
  }

  private interface Step {
    void take(EditVerifier verifier, EditCandidate candidate) throws IOException;
  }

  private void refine(List<EditCandidate> candidates, Step step) throws IOException {
    Workers.run(
        (candidates.size() + CHUNK - 1) / CHUNK,
        search.options.threads(),
        () -> {
          EditVerifier verifier = new EditVerifier(search, units);
          return task -> {
            int end = Math.min(candidates.size(), (task + 1) * CHUNK);
            for (int i = task * CHUNK; i < end && !search.mustStop(); i++) {
              step.take(verifier, candidates.get(i));
            }
          };
        });
  }
}
