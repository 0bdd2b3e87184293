package io.kindred.index.search;

import io.kindred.index.match.CostUnits;
import io.kindred.index.match.Decision;
import io.kindred.index.match.EditSearch;
import io.kindred.index.match.Effort;
import io.kindred.index.match.Workers;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The mode {@code edit}. Refuting "within d" costs far less at a small d, so a search for the
 * nearest raises one limit over the whole collection, level by level, until it has k hits. When the
 * first levels fall short, quick mappings to the query's LSH neighbours cap the limit, and stand in
 * as unverified hits should the deadline pass.
 */
final class EditDistanceSearch {
  private static final int CHUNK = 16;
  private static final int LEVELS_BEFORE_ESTIMATES = 4;
  private static final int SPARE_NEIGHBOURS = 20;
  private static final long FIRST_EFFORT = 1_000_000;
  private static final long EFFORT_GROWTH = 16;

  /** A graph that may be a hit. One thread at a time works on it. */
  private static final class Candidate {
    final Segment segment;
    final int doc;
    long lower;
    long upper = CostUnits.UNLIMITED;
    int @Nullable [] mapping;
    boolean tested;
    boolean settled;

    Candidate(Segment segment, int doc, long lower) {
      this.segment = segment;
      this.doc = doc;
      this.lower = lower;
    }
  }

  private final Search search;
  private final TopHits top;
  private final Graph query;
  private final CostUnits units;
  private final List<EditBounds> bounds = new ArrayList<>();
  private final List<Candidate> open = new ArrayList<>();
  private final Map<Snapshot.Address, Candidate> estimated = new HashMap<>();
  private long limit;

  EditDistanceSearch(Search search) throws IOException {
    this.search = search;
    top = search.top;
    query = search.graph();
    units = new CostUnits(search.options.editCosts());
    limit = units.atMost(search.options.maxDistance());
    for (Segment segment : search.snapshot.segments()) {
      bounds.add(new EditBounds(segment, query, units));
    }
  }

  void run() throws IOException {
    long done = -1;
    long level = top.wantsAll() ? limit : 0;
    for (int round = 1; ; round++) {
      long next = admit(done, level);
      if (!decide(level)) {
        leaveUndecided();
        return;
      }
      open.removeIf(candidate -> candidate.settled);
      for (Candidate candidate : open) {
        next = Math.min(next, candidate.lower);
      }
      if (next > limit || next == CostUnits.UNLIMITED || !top.wants(next)) {
        return;
      }
      if (round == LEVELS_BEFORE_ESTIMATES && !search.options.exhaustive()) {
        estimate();
      }
      done = level;
      level = Math.min(limit, Math.max(next, level + units.stride()));
    }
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
              Candidate known = estimated.get(new Snapshot.Address(segment, doc));
              open.add(known != null ? known : new Candidate(segment, doc, bound));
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
    List<Candidate> due = open;
    // A hard pair waits for a later round with more effort, so that it cannot starve easy ones.
    for (long steps = FIRST_EFFORT; ; steps *= EFFORT_GROWTH) {
      due = due.stream().filter(c -> !c.settled && c.lower <= level).toList();
      if (due.isEmpty()) {
        return true;
      }
      if (search.mustStop() || steps > Long.MAX_VALUE / EFFORT_GROWTH) {
        return false;
      }
      verifyAll(due, level, steps);
    }
  }

  private void verifyAll(List<Candidate> due, long level, long steps) throws IOException {
    int chunk = steps == FIRST_EFFORT ? CHUNK : 1;
    Workers.run(
        (due.size() + chunk - 1) / chunk,
        search.options.threads(),
        () -> {
          Verifier verifier = new Verifier();
          return task -> {
            int end = Math.min(due.size(), (task + 1) * chunk);
            for (int i = task * chunk; i < end && !search.deadline.hasPassed(); i++) {
              verifier.verify(due.get(i), level, steps);
            }
          };
        });
  }

  /** Caps the limit at the k-th best of quick mappings to the nearest graphs by an encoder. */
  private void estimate() throws IOException {
    int wanted = (int) Math.min(search.snapshot.size(), 2L * top.capacity() + SPARE_NEIGHBOURS);
    open.forEach(c -> estimated.put(new Snapshot.Address(c.segment, c.doc), c));
    Verifier verifier = new Verifier();
    List<Long> uppers = new ArrayList<>();
    for (Found neighbour : RankedSearch.neighbours(search, wanted)) {
      Candidate candidate =
          estimated.computeIfAbsent(
              new Snapshot.Address(neighbour.segment(), neighbour.doc()),
              address -> new Candidate(address.segment(), address.doc(), 0));
      verifier.estimate(candidate);
      uppers.add(candidate.upper);
    }
    estimated.values().removeIf(candidate -> candidate.mapping == null);
    Collections.sort(uppers);
    if (uppers.size() >= top.capacity() && uppers.get(top.capacity() - 1) < limit) {
      limit = uppers.get(top.capacity() - 1);
      top.markPruned();
    }
  }

  private void leaveUndecided() throws IOException {
    Verifier verifier = new Verifier();
    Set<Candidate> left = new LinkedHashSet<>(estimated.values());
    left.addAll(open);
    Set<Snapshot.Address> hits = new HashSet<>();
    top.toList().forEach(hit -> hits.add(new Snapshot.Address(hit.segment(), hit.doc())));
    for (Candidate candidate : left) {
      if (candidate.settled
          || candidate.lower > limit
          || hits.contains(new Snapshot.Address(candidate.segment, candidate.doc))) {
        continue;
      }
      search.leaveUndecided(verifier.items(candidate), candidate.doc);
      if (candidate.mapping != null && candidate.upper <= limit) {
        verifier.report(candidate, false);
      }
    }
  }

  /** One thread's tools. */
  private final class Verifier {
    private final EditSearch solver = new EditSearch(query, units);
    private final Effort effort = new Effort(search.deadline);
    private final ItemReader[] readers = new ItemReader[search.snapshot.segments().size()];

    void verify(Candidate candidate, long level, long steps) throws IOException {
      // With k hits in hand, a graph must beat the last of them, or tie with a lower id.
      long worst = top.worstRank();
      long within = level;
      if (worst <= level) {
        top.markPruned();
        within =
            top.wants(worst, items(candidate), candidate.doc) ? worst : worst - CostUnits.GRAIN;
      }
      if (candidate.lower > within) {
        candidate.settled = true;
        return;
      }
      load(candidate);
      Decision decision = solver.within(candidate.lower, within, effort.allow(steps));
      learn(candidate);
      candidate.settled = decision == Decision.YES || (decision == Decision.NO && within < level);
      if (decision == Decision.YES) {
        report(candidate, true);
      }
    }

    void estimate(Candidate candidate) throws IOException {
      load(candidate);
      solver.estimate(effort.allow(FIRST_EFFORT));
      learn(candidate);
    }

    private void load(Candidate candidate) throws IOException {
      if (!candidate.tested) {
        candidate.tested = true;
        search.candidates.incrementAndGet();
        search.verified.incrementAndGet();
      }
      BytesRef stored = items(candidate).payload(candidate.doc);
      solver.load(stored.bytes, stored.offset);
    }

    private void learn(Candidate candidate) {
      candidate.lower = Math.max(candidate.lower, solver.lower());
      if (solver.upper() < CostUnits.UNLIMITED && solver.upper() <= candidate.upper) {
        candidate.upper = solver.upper();
        candidate.mapping = solver.mapping();
      }
    }

    void report(Candidate candidate, boolean exact) throws IOException {
      var evidence =
          new Found.Evidence(units.toDistance(candidate.upper), exact, candidate.mapping, null);
      top.add(candidate.segment, items(candidate), candidate.doc, candidate.upper, evidence);
    }

    ItemReader items(Candidate candidate) {
      int segment = candidate.segment.number();
      if (readers[segment] == null) {
        readers[segment] = candidate.segment.items();
      }
      return readers[segment];
    }
  }
}
