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
 * the index, and the nearest by an encoder. Each gets a mapping by a short local search; round by
 * round, the best quarter gets four times the tries. The exact solver then has a few steps for each
 * hit, which is verified if its bounds meet.
 */
final class ApproximateEditSearch {
  private static final int USUAL_CANDIDATES = 2000;
  private static final int CANDIDATES_PER_HIT = 20;

  /** One candidate in this many comes from the encoder. */
  private static final int PER_NEIGHBOUR = 4;

  private static final int ROUNDS = 4;
  private static final int FIRST_TRIES = 2;
  private static final int GROWTH = 4;

  /** Of a long list of hits, so many get all rounds. */
  private static final int MOST_REFINED = 100;

  private static final long PROVING_STEPS = 20_000;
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
    int refined = Math.min(MOST_REFINED, Math.min(hits, all.size()));
    int kept = all.size();
    for (int round = 0, tries = FIRST_TRIES; round < ROUNDS; round++, tries *= GROWTH) {
      int allowed = tries;
      refine(all.subList(0, kept), (verifier, candidate) -> verifier.estimate(candidate, allowed));
      all.sort(Comparator.comparingLong(candidate -> candidate.upper));
      kept = Math.min(kept, Math.max(2 * refined, kept / GROWTH));
    }
    refine(
        all.subList(0, refined), (verifier, candidate) -> verifier.prove(candidate, PROVING_STEPS));
    EditVerifier verifier = new EditVerifier(search, units);
    for (EditCandidate candidate : all) {
      if (candidate.mapping != null) {
        verifier.report(candidate, candidate.lower >= candidate.upper);
      } else {
        verifier.leaveUndecided(candidate);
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
      for (ScoredDoc neighbour :
          RankedSearch.neighbours(search, Math.max(1, wanted / PER_NEIGHBOUR))) {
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
              if (candidates.get(i).lower < candidates.get(i).upper) {
                step.take(verifier, candidates.get(i));
              }
            }
          };
        });
  }
}
