package io.kindred.embedders.lineage;

/** Decides whether two models share an origin, from their sketches. Thread-safe. */
public final class Lineage {
  private Lineage() {}

  /** The verdict and its evidence. It does not say which of the two came first. */
  public static Kinship compare(ModelSketch query, ModelSketch candidate) {

    return query.inventory().isPresent() && candidate.inventory().isPresent()
        ? new WholeComparison(query, candidate).kinship()
        : new SampledComparison(query, candidate).kinship();
  }
}
