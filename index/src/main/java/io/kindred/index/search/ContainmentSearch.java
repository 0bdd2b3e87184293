package io.kindred.index.search;

import io.kindred.index.Mode;
import io.kindred.index.concurrent.Workers;
import io.kindred.index.match.Decision;
import io.kindred.index.match.Effort;
import io.kindred.index.match.Isomorphs;
import io.kindred.index.match.Matcher;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.SizeRuns;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.TermReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * The modes {@code contains}, {@code inside} and {@code same}: screen a block of docs, verify its
 * candidates, and stop once no later block can hold a better hit. Segments are sorted by size,
 * which is also the order of hits.
 */
final class ContainmentSearch {
  private static final int CHUNK = 256;

  private static final long FIRST_EFFORT = 20_000;

  private static final long USUAL_BUDGET = 20_000;

  private record Block(Segment segment, int from, int to, long bestRank) {}

  private final SearchContext search;
  private final boolean inside;
  private final long budget;
  private final Containment query;
  private final Queue<Snapshot.Address> postponed = new ConcurrentLinkedQueue<>();

  ContainmentSearch(SearchContext search) {
    this.search = search;
    inside = search.mode == Mode.INSIDE;
    budget = budget(search);
    query = Containment.of(search);
  }

  void run() throws IOException {
    for (Block block : blocks()) {
      if (!search.top.wants(block.bestRank) || search.mustStop() || isOverBudget()) {
        break;
      }
      RoaringBitmap candidates = query.screen().candidates(block.segment, block.from, block.to);
      RoaringBitmap unscreened =
          block.segment.oldSpellings().docs(block.from / TermReader.BLOCK_DOCS);
      if (!unscreened.isEmpty()) {
        candidates.or(unscreened.selectRange(block.from, block.to));
      }
      if (!search.allowsAll(block.segment)) {
        candidates.and(search.allowed(block.segment));
      }
      long left = Math.min(Integer.MAX_VALUE, budget - search.verified.get());
      verify(
          block.segment,
          (left < candidates.getCardinality() ? candidates.limit((int) left) : candidates)
              .toArray());
    }
    for (long steps = FIRST_EFFORT; !postponed.isEmpty(); ) {
      steps = Effort.more(steps);
      retry(steps);
      if (budget < Long.MAX_VALUE) {
        break;
      }
    }
  }

  /** An approximate search verifies so many graphs, and gives a hard one a single second try. */
  private static long budget(SearchContext search) {
    SearchOptions options = search.options;
    if (!options.approximate() || options.exhaustive() || !search.question.mayApproximate()) {
      return Long.MAX_VALUE;
    }
    return options.candidates() > 0 ? options.candidates() : USUAL_BUDGET;
  }

  private boolean isOverBudget() {
    return search.verified.get() >= budget;
  }

  private List<Block> blocks() throws IOException {
    List<Block> blocks = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      SizeRuns sizes = segment.sizes();
      int from = sizes.firstDocWith(query.fewest());
      int end = sizes.firstDocWith(query.most() + 1);
      while (from < end) {
        int to = (int) Math.min(end, (from / TermReader.BLOCK_DOCS + 1L) * TermReader.BLOCK_DOCS);
        blocks.add(new Block(segment, from, to, rank(sizes.sizeOf(inside ? to - 1 : from))));
        from = to;
      }
    }
    blocks.sort((a, b) -> Long.compare(a.bestRank, b.bestRank));
    return blocks;
  }

  private long rank(long size) {
    return inside ? -size : size;
  }

  private void verify(Segment segment, int[] docs) throws IOException {
    int chunks = (docs.length + CHUNK - 1) / CHUNK;
    Workers.run(
        chunks,
        search.options.threads(),
        () -> {
          Verifier verifier = new Verifier(segment);
          return task -> {
            int from = (inside ? chunks - 1 - task : task) * CHUNK;
            verifier.verify(docs, from, Math.min(docs.length, from + CHUNK));
          };
        });
  }

  private void retry(long steps) throws IOException {
    List<Isomorphs<Snapshot.Address>> groups =
        search.group(List.copyOf(postponed), new ItemReaders()::payloadCopy);
    postponed.clear();
    Workers.runLong(
        groups.size(),
        search.options.threads(),
        () -> {
          Matcher matcher = query.matchers().get();
          ItemReaders readers = new ItemReaders();
          return task -> retry(groups.get(task), steps, matcher, readers);
        });
  }

  private void retry(
      Isomorphs<Snapshot.Address> group, long steps, Matcher matcher, ItemReaders readers)
      throws IOException {
    Snapshot.Address leader = group.leader();
    long size = leader.segment().sizes().sizeOf(leader.doc());
    if (!search.top.wants(rank(size))) {
      return;
    }
    boolean late = search.deadline.hasPassed();
    Effort effort = new Effort(search.deadline).allow(steps);
    Decision decision =
        late ? Decision.UNDECIDED : matcher.test(readers.payloadCopy(leader), 0, effort);
    for (Isomorphs.Copy<Snapshot.Address> member : group.members(Fields.nodes(size))) {
      Snapshot.Address address = member.item();
      ItemReader items = readers.of(address.segment());
      if (late) {
        search.leaveUndecided(items, address.doc());
      } else if (decision == Decision.UNDECIDED) {
        postponed.add(address);
      } else if (decision == Decision.UNRECORDED) {
        search.leaveUnrecorded(items, address.doc());
      } else if (decision == Decision.YES) {
        report(address.segment(), items, address.doc(), size, member.translate(matcher.mapping()));
      }
    }
  }

  private void report(Segment segment, ItemReader items, int doc, long size, int[] mapping)
      throws IOException {
    // Near misses follow the hits of an approximate search, at distances below 1.
    int extraNodes = search.options.approximate() ? 0 : query.extraNodes(Fields.nodes(size));
    search.top.add(
        segment, items, doc, rank(size), ScoredDoc.Evidence.matched(extraNodes, mapping));
  }

  /** One thread's tools for a first attempt at one segment's candidates. */
  private final class Verifier {
    private final Segment segment;
    private final ItemReader items;
    private final Matcher matcher = query.matchers().get();
    private final Effort effort = new Effort(search.deadline);

    Verifier(Segment segment) {
      this.segment = segment;
      this.items = segment.items();
    }

    void verify(int[] docs, int from, int to) throws IOException {
      TopHits top = search.top;
      SizeRuns sizes = segment.sizes();
      if (!top.wants(rank(sizes.sizeOf(docs[inside ? to - 1 : from])))) {
        return;
      }
      boolean late = search.deadline.hasPassed();
      int tested = 0;
      int counted = 0;
      for (int i = from; i < to; i++) {
        int doc = docs[i];
        long size = top.onlyCounts() ? 0 : sizes.sizeOf(doc);
        if (top.isBehind(rank(size), items, doc)) {
          continue;
        }
        if (!top.wants(rank(size), items, doc)) {
          if (inside) {
            continue;
          }
          break;
        }
        if (late) {
          search.leaveUndecided(items, doc);
          continue;
        }
        tested++;
        BytesRef stored = items.payload(doc);
        // A large graph costs more than the first effort to load, let alone to load again.
        effort.allow(FIRST_EFFORT + stored.length);
        Decision decision = matcher.test(stored.bytes, stored.offset, effort);
        if (decision == Decision.UNDECIDED) {
          postponed.add(new Snapshot.Address(segment, doc));
          late = search.deadline.hasPassed();
        } else if (decision == Decision.UNRECORDED) {
          search.leaveUnrecorded(items, doc);
        } else if (decision == Decision.YES && top.onlyCounts()) {
          counted++;
        } else if (decision == Decision.YES) {
          report(segment, items, doc, size, matcher.mapping());
        }
      }
      top.count(counted);
      search.candidates.addAndGet(tested);
      search.verified.addAndGet(tested);
    }
  }
}
