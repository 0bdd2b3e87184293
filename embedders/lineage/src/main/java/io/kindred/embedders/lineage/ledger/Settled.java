package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.trace.Inventory;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The matrices that the traces alone pair for good. Searching for a permutation of their neurons,
 * which takes most of a comparison's time, would find nothing.
 *
 * @param partners by a name in the query, the name in the candidate; empty if it was regrouped
 */
public record Settled(Map<String, String> partners, Set<String> candidates) {
  public static final Settled NONE = new Settled(Map.of(), Set.of());

  public static Settled of(Inventory query, Inventory candidate) {
    Views views = new Views(Inventory.commonPeriod(List.of(query, candidate)));
    Books books = Books.inPlace(query.matrices(), candidate.matrices(), views, Settled::isFinal);
    Settled settled = new Settled(new HashMap<>(), new HashSet<>());
    for (Link link : books.links()) {
      String partner =
          link.undone().contains(Change.REGROUPED) ? "" : link.candidate().get(0).name();
      link.query().forEach(trace -> settled.partners.put(trace.name(), partner));
      link.candidate().forEach(trace -> settled.candidates.add(trace.name()));
    }
    return settled;
  }

  /** Training moves all weights a little; moving some neurons leaves the others as they were. */
  private static boolean isFinal(Link link) {
    PatchPair patches = new PatchPair(link.query().get(0).patch(), link.facing().patch());
    boolean scaledAndQuantised =
        link.sameness() == Sameness.WITHIN_ROUNDING
            && !link.undone().contains(Change.PERMUTED)
            && link.cosine() >= 0.8;
    return (link.inPlace() || scaledAndQuantised)
        && (link.sameness() != Sameness.CHANGED
            || (link.cosine() >= 0.5 && patches.differThroughout()));
  }
}
