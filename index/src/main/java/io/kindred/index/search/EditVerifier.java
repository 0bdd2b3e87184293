package io.kindred.index.search;

import io.kindred.index.match.CostUnits;
import io.kindred.index.match.Decision;
import io.kindred.index.match.EditSearch;
import io.kindred.index.match.Effort;
import io.kindred.index.match.Isomorphs;
import io.kindred.index.match.MappingSearch;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import java.io.IOException;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Decides candidates of an edit-distance search, and reports its hits. Not thread-safe. */
final class EditVerifier {
  private final SearchContext search;
  private final CostUnits units;
  private final EditSearch solver;
  private final Effort effort;
  private @Nullable MappingSearch mapper;
  private final ItemReaders readers = new ItemReaders();

  EditVerifier(SearchContext search, CostUnits units) {
    this.search = search;
    this.units = units;
    solver = new EditSearch(search.graph(), units);
    effort = new Effort(search.deadline);
  }

  /** Tries to decide whether the candidate is within the level. False if the steps ran out. */
  boolean verify(EditCandidate candidate, long level, long steps) throws IOException {
    long within = limitFor(candidate.address, level);
    if (candidate.lower <= within && candidate.lower < candidate.upper) {
      Decision decision = load(candidate).within(candidate.lower, within, effort.allow(steps));
      candidate.learn(solver);
      if (decision == Decision.UNDECIDED) {
        return false;
      }
    }
    boolean hit = candidate.upper <= within;
    candidate.settled = hit || within < level;
    if (hit) {
      report(candidate, true);
    }
    return true;
  }

  /** Verifies the leader, whose bounds then mostly decide the copies. */
  void verify(Isomorphs<EditCandidate> group, long level, long steps) throws IOException {
    if (verify(group.leader(), level, steps)) {
      for (Isomorphs.Copy<EditCandidate> copy : group.copies()) {
        copy.item().learn(group.leader(), copy);
        verify(copy.item(), level, steps);
      }
    }
  }

  /** With k hits in hand, a graph must beat the last of them, or tie with a lower id. */
  private long limitFor(Snapshot.Address address, long level) throws IOException {
    long worst = search.top.worstRank();
    if (worst > level) {
      return level;
    }
    search.top.markPruned();
    return search.top.wants(worst, readers.of(address.segment()), address.doc())
        ? worst
        : worst - CostUnits.GRAIN;
  }

  /** Gives the candidate both bounds by one descent of the exact solver. */
  void dive(EditCandidate candidate, long steps) throws IOException {
    load(candidate).estimate(effort.allow(steps));
    candidate.learn(solver);
  }

  /** Gives the candidate an upper bound, or a better one, by so many tries of a local search. */
  void estimate(EditCandidate candidate, int tries) throws IOException {
    if (mapper == null) {
      mapper = new MappingSearch(search.graph(), units);
    }
    BytesRef stored = read(candidate);
    long upper =
        mapper.improve(
            stored.bytes, stored.offset, candidate.mapping, tries, effort.allow(Long.MAX_VALUE));
    if (upper < candidate.upper) {
      candidate.upper = upper;
      candidate.mapping = mapper.mapping();
    }
  }

  /** Spends the steps on closing the gap between the candidate's bounds. */
  void prove(EditCandidate candidate, long steps) throws IOException {
    load(candidate).within(candidate.lower, candidate.upper - CostUnits.GRAIN, effort.allow(steps));
    candidate.learn(solver);
  }

  private EditSearch load(EditCandidate candidate) throws IOException {
    BytesRef stored = read(candidate);
    return solver.load(stored.bytes, stored.offset);
  }

  private BytesRef read(EditCandidate candidate) throws IOException {
    if (!candidate.tested) {
      candidate.tested = true;
      search.candidates.incrementAndGet();
      search.verified.incrementAndGet();
    }
    return readers.of(candidate.address.segment()).payload(candidate.address.doc());
  }

  /** Whether the pair is small enough for any effort to measure its distance. */
  boolean canMeasure(EditCandidate candidate) throws IOException {
    int nodes = Fields.nodes(candidate.address.segment().sizes().sizeOf(candidate.address.doc()));
    return EditSearch.canSearch(search.graph().nodeCount(), nodes, units);
  }

  void leaveUndecided(EditCandidate candidate) throws IOException {
    search.leaveUndecided(readers.of(candidate.address.segment()), candidate.address.doc());
    if (!canMeasure(candidate)) {
      search.warnOnce(
          "the mode edit cannot measure graphs of more than %,d nodes, so some items are undecided"
              .formatted(EditSearch.MAX_SIZE));
    }
  }

  void report(EditCandidate candidate, boolean exact) throws IOException {
    Segment segment = candidate.address.segment();
    double distance = units.toDistance(candidate.upper);
    ScoredDoc.Evidence evidence = new ScoredDoc.Evidence(distance, exact, candidate.mapping, null);
    search.top.add(
        segment, readers.of(segment), candidate.address.doc(), candidate.upper, evidence);
  }
}
