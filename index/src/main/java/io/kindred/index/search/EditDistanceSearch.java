package io.kindred.index.search;

import io.kindred.index.concurrent.Workers;
import io.kindred.index.match.CostUnits;
import io.kindred.index.match.Effort;
import io.kindred.index.match.Isomorphs;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.roaringbitmap.RoaringBitmap;

/**
 * The mode {@code edit}. Refuting "within d" costs far less at a small d, so a search for the
 * nearest raises one limit over the whole collection, level by level, until it has k hits. When the
 * first levels fall short, quick mappings to the query's LSH neighbours cap the limit, and stand in
 * as unverified hits should the deadline pass.
 */
final class EditDistanceSearch {
  private static final int CHUNK = 16;
  private static final int LEVELS_BEFORE_ESTIMATES = 5;
  private static final int SPARE_NEIGHBOURS = 20;
  private static final int TRIES = 30;
  private static final long FIRST_EFFORT = 200_000;

  private final SearchContext search;
  private final TopHits top;
  private final CostUnits units;
  private final List<EditBounds> bounds = new ArrayList<>();
  private final List<EditCandidate> open = new ArrayList<>();
  private final Map<Snapshot.Address, EditCandidate> estimated = new HashMap<>();
  private final ItemReaders readers = new ItemReaders();
  private long limit;

  EditDistanceSearch(SearchContext search) throws IOException {
    this.search = search;
    top = search.top;
    units = new CostUnits(search.options.editCosts());
    limit = units.atMost(search.options.maxDistance());
    for (Segment segment : search.snapshot.segments()) {
      bounds.add(new EditBounds(segment, search.graph(), units));
    }
  }

  void run() throws IOException {
    long done = -1;
    long level = top.wantsAll() || search.options.paging().ofAll() ? limit : 0;
    for (int round = 1; ; round++) {
      long next = admit(done, level);
      if (!decide(level)) {
        leaveUndecided();
        return;
      }
      open.removeIf(candidate -> candidate.settled);
      for (EditCandidate candidate : open) {
        next = Math.min(next, candidate.lower);
      }
      if (next > limit || next == CostUnits.UNLIMITED || !top.wants(next)) {
        return;
      }
      done = level;
      level = Math.max(next, level + units.stride());
      if (estimated.isEmpty() && isFarOut(round, level)) {
        estimate();
      }
      level = Math.min(limit, level);
    }
  }

  /**
   * Embedding the query and mapping its neighbours costs more than the first levels do. After the
   * first page they cap nothing, as they may have been given out.
   */
  private boolean isFarOut(int round, long level) {
    return !search.options.exhaustive()
        && search.question.after.isStart()
        && (round >= LEVELS_BEFORE_ESTIMATES || level >= LEVELS_BEFORE_ESTIMATES * units.stride());
  }

  /** Opens the docs whose bound lies between the two levels. Returns a bound on all the rest. */
  private long admit(long done, long level) throws IOException {
    long next = CostUnits.UNLIMITED;
    for (Segment segment : search.snapshot.segments()) {
      RoaringBitmap allowed = search.allowed(segment);
      boolean all = search.allowsAll(segment);
      EditBounds.Listener listener =
          (doc, bound) -> {
            if (all || allowed.contains(doc)) {
              Snapshot.Address address = new Snapshot.Address(segment, doc);
              EditCandidate known = estimated.isEmpty() ? null : estimated.get(address);
              open.add(known != null ? known : new EditCandidate(address, bound));
            }
          };
      if (!search.options.exhaustive()) {
        next = Math.min(next, bounds.get(segment.number()).scan(done, level, listener));
      } else if (done < 0) {
        allowed.forEach((int doc) -> listener.admit(doc, 0));
      }
    }
    return next;
  }

  /**
   * Decides for each open graph whether it is within the level. False if that could not be done.
   */
  private boolean decide(long level) throws IOException {
    List<EditCandidate> due = stillDue(open, level);
    verifyEasy(due, level);
    long steps = FIRST_EFFORT;
    for (due = stillDue(due, level); !due.isEmpty(); due = stillDue(due, level)) {
      if (search.mustStop() || steps == Long.MAX_VALUE || areAllTooLarge(due)) {
        return false;
      }
      steps = Effort.more(steps);
      verifyHard(due, level, steps);
    }
    return true;
  }

  private boolean areAllTooLarge(List<EditCandidate> due) throws IOException {
    EditVerifier verifier = new EditVerifier(search, units);
    for (EditCandidate candidate : due) {
      if (verifier.canMeasure(candidate)) {
        return false;
      }
    }
    return true;
  }

  private static List<EditCandidate> stillDue(List<EditCandidate> candidates, long level) {
    List<EditCandidate> due = new ArrayList<>(candidates);
    due.removeIf(candidate -> candidate.settled || candidate.lower > level);
    return due;
  }

  private void verifyEasy(List<EditCandidate> due, long level) throws IOException {
    Workers.run(
        (due.size() + CHUNK - 1) / CHUNK,
        search.options.threads(),
        () -> {
          EditVerifier verifier = new EditVerifier(search, units);
          return task -> {
            int end = Math.min(due.size(), (task + 1) * CHUNK);
            for (int i = task * CHUNK; i < end && !search.deadline.hasPassed(); i++) {
              verifier.verify(due.get(i), level, FIRST_EFFORT);
            }
          };
        });
  }

  private void verifyHard(List<EditCandidate> due, long level, long steps) throws IOException {
    List<Isomorphs<EditCandidate>> groups =
        search.group(due, candidate -> readers.payloadCopy(candidate.address));
    Workers.runLong(
        groups.size(),
        search.options.threads(),
        () -> {
          EditVerifier verifier = new EditVerifier(search, units);
          return task -> {
            if (!search.deadline.hasPassed()) {
              verifier.verify(groups.get(task), level, steps);
            }
          };
        });
  }

  /** Caps the limit at the k-th best of quick mappings to the nearest graphs by an encoder. */
  private void estimate() throws IOException {
    int wanted = (int) Math.min(search.snapshot.size(), 2L * top.capacity() + SPARE_NEIGHBOURS);
    Map<Snapshot.Address, EditCandidate> known = new HashMap<>();
    open.forEach(candidate -> known.put(candidate.address, candidate));
    List<Long> uppers = new ArrayList<>();
    Set<Snapshot.Address> hits = new HashSet<>();
    for (ScoredDoc hit : top.toList()) {
      hits.add(hit.address());
      uppers.add(hit.rank());
    }
    EditVerifier verifier = new EditVerifier(search, units);
    for (ScoredDoc neighbour : RankedSearch.neighbours(search, wanted)) {
      if (!hits.contains(neighbour.address())) {
        EditCandidate candidate =
            known.computeIfAbsent(neighbour.address(), a -> new EditCandidate(a, 0));
        verifier.dive(candidate, Effort.more(FIRST_EFFORT));
        verifier.estimate(candidate, TRIES);
        estimated.put(candidate.address, candidate);
        uppers.add(candidate.upper);
      }
    }
    Collections.sort(uppers);
    if (uppers.size() >= top.capacity() && uppers.get(top.capacity() - 1) < limit) {
      limit = uppers.get(top.capacity() - 1);
      top.markPruned();
    }
  }

  private void leaveUndecided() throws IOException {
    EditVerifier verifier = new EditVerifier(search, units);
    Set<EditCandidate> left = new LinkedHashSet<>(estimated.values());
    left.addAll(open);
    search.markIncomplete();
    for (EditCandidate candidate : left) {
      if (!candidate.settled && candidate.lower <= limit) {
        verifier.leaveUndecided(candidate);
        if (candidate.mapping != null && candidate.upper <= limit) {
          verifier.report(candidate, candidate.lower >= candidate.upper);
        }
      }
    }
  }
}
