package io.kindred.embedders.lineage.origin;

import java.util.List;

/**
 * Where a model stands among its relatives.
 *
 * @param parents the likeliest one, or those of a merge, the largest share first
 * @param descendants the relatives that were evidently made from it
 * @param identical the relatives with the same values, which are neither
 */
public record Ancestry(
    List<Parentage> parents, List<Parentage> descendants, List<String> identical) {
  public Ancestry {
    parents = List.copyOf(parents);
    descendants = List.copyOf(descendants);
    identical = List.copyOf(identical);
  }
}
