package io.kindred.index.search;

import io.kindred.index.screen.Profile;
import io.kindred.index.screen.ScreenTerms;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.TermReader;
import io.kindred.storage.graph.GraphCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;
import org.roaringbitmap.RoaringBitmap;

/**
 * Fills up an approximate {@code contains} after its verified hits, with the graphs that lack the
 * fewest of the query's screen terms. The distance is the share that a graph lacks, counting the
 * match itself as one more term, so it is above 0 for all that was not verified.
 */
final class NearMisses {
  /** Ranks above those of all verified hits. */
  private static final long FIRST_RANK = 1L << 62;

  private static final int SIZE_BITS = 32;

  /** The docs of one profile in one segment, and how many of its terms each has. */
  private record Part(Segment segment, Profile profile, int terms, TermTally tally) {}

  /** Those docs of a part that lack this many terms. */
  private record Level(Part part, int missing) {
    double distance() {
      return (missing + 1.0) / (part.terms + 1);
    }

    /** Leaves room for the number of nodes, which breaks ties. */
    long rank() {
      return FIRST_RANK | (long) (distance() * (1 << 29)) << SIZE_BITS;
    }
  }

  private final SearchContext search;
  private final ItemReaders readers = new ItemReaders();

  NearMisses(SearchContext search) {
    this.search = search;
  }

  void run() throws IOException {
    // Pages then go by ids: a verified hit of an earlier one must not come back as a near miss.
    search.markApproximate();
    if (!search.top.wants(FIRST_RANK)) {
      return;
    }
    Set<Snapshot.Address> hits = new HashSet<>();
    search.top.toList().forEach(hit -> hits.add(hit.address()));
    PriorityQueue<Level> levels = new PriorityQueue<>(Comparator.comparingDouble(Level::distance));
    byte[] query = GraphCodec.encode(search.graph());
    for (Segment segment : search.snapshot.segments()) {
      for (Profile profile : segment.profiles()) {
        int[] terms =
            Arrays.stream(ScreenTerms.local().requiredBy(query, profile))
                .filter(tagged -> ScreenTerms.depth(tagged) <= profile.depth())
                .map(ScreenTerms::term)
                .distinct()
                .toArray();
        TermTally tally = TermTally.of(segment.terms(Fields.SCREEN), terms, 0, segment.maxDoc());
        levels.add(new Level(new Part(segment, profile, terms.length, tally), 0));
      }
    }
    while (!levels.isEmpty() && search.top.wants(levels.element().rank()) && !search.mustStop()) {
      Level level = levels.remove();
      offer(level, hits);
      if (level.missing < level.part.terms) {
        levels.add(new Level(level.part, level.missing + 1));
      }
    }
  }

  private void offer(Level level, Set<Snapshot.Address> hits) throws IOException {
    Part part = level.part;
    Segment segment = part.segment;
    TermReader profiles = segment.terms(Fields.PROFILE);
    for (int block = 0; block <= (segment.maxDoc() - 1) / TermReader.BLOCK_DOCS; block++) {
      RoaringBitmap docs = part.tally.withCount(part.terms - level.missing, block);
      docs.and(profiles.docs(part.profile.term(), block));
      docs.and(search.allowed(segment));
      for (int doc : docs) {
        long rank = level.rank() | Fields.nodes(segment.sizes().sizeOf(doc));
        if (!search.top.wants(rank)) {
          return;
        } else if (!hits.contains(new Snapshot.Address(segment, doc))) {
          search.top.add(
              segment,
              readers.of(segment),
              doc,
              rank,
              ScoredDoc.Evidence.estimated(level.distance()));
        }
      }
    }
  }
}
