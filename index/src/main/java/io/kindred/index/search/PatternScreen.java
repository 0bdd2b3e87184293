package io.kindred.index.search;

import static java.util.Objects.requireNonNull;

import io.kindred.index.store.Segment;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.QueryPattern;
import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * Keeps the graphs that may contain a pattern: those with its definite part, with a fitting kind of
 * atom and bond for each of its own, and with the recursive parts that it cannot do without. Not
 * thread-safe.
 */
final class PatternScreen implements Screen {
  /** So few are verified sooner than screened further. */
  private static final int FEW = 48;

  private final QueryPattern pattern;
  private final Graph definite;
  private final ContainsScreen paths;
  private final IdentityHashMap<QueryPattern, PatternScreen> parts = new IdentityHashMap<>();
  private final Map<Segment, KindScreen> kinds = new HashMap<>();

  PatternScreen(QueryPattern pattern) {
    this.pattern = pattern;
    definite = pattern.definitePart();
    paths = new ContainsScreen(definite);
  }

  @Override
  public RoaringBitmap candidates(Segment segment, int from, int to) throws IOException {
    return within(segment, RoaringBitmap.bitmapOfRange(from, to));
  }

  private RoaringBitmap within(Segment segment, RoaringBitmap given) throws IOException {
    RoaringBitmap docs = paths.within(segment, given);
    if (docs.getCardinality() > FEW) {
      if (!kinds.containsKey(segment)) {
        kinds.put(segment, new KindScreen(segment, pattern, definite));
      }
      docs = requireNonNull(kinds.get(segment)).within(docs, FEW);
    }
    for (QueryPattern.Node atom : pattern.atoms()) {
      docs = within(segment, docs, atom.condition());
    }
    return docs;
  }

  /** Those of the docs that have the recursive parts which the condition needs. */
  private RoaringBitmap within(Segment segment, RoaringBitmap docs, Condition condition)
      throws IOException {
    RoaringBitmap kept = docs;
    if (docs.getCardinality() <= FEW || !needsPart(condition)) {
      return docs;
    } else if (condition instanceof Condition.Starts starts) {
      kept = parts.computeIfAbsent(starts.pattern(), PatternScreen::new).within(segment, docs);
    } else if (condition instanceof Condition.All all) {
      for (Condition part : all.parts()) {
        kept = within(segment, kept, part);
      }
    } else if (condition instanceof Condition.Any any) {
      kept = new RoaringBitmap();
      for (Condition part : any.parts()) {
        kept.or(within(segment, RoaringBitmap.andNot(docs, kept), part));
      }
    }
    return kept;
  }

  private static boolean needsPart(Condition condition) {
    if (condition instanceof Condition.All all) {
      return all.parts().stream().anyMatch(PatternScreen::needsPart);
    }
    return condition instanceof Condition.Any any
        ? any.parts().stream().allMatch(PatternScreen::needsPart)
        : condition instanceof Condition.Starts;
  }
}
