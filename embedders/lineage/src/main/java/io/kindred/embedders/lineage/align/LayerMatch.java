package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.SampledLayer;
import java.util.Set;

/** Two aligned layers, and what their likeness is worth. */
public final class LayerMatch {
  /**
   * The least {@link Significance#excess} of layers that match as they lie. Nothing but a common
   * start puts like neurons at like places, so little is needed.
   */
  private static final double IN_PLACE_BAR = 0.1;

  /** The same after a search, which also finds the features that separate runs converge on. */
  private static final double ALIGNED_BAR = 0.4;

  private static final double LEAST_SURPRISE = 10;

  private final Alignment alignment;
  private final Significance significance;

  LayerMatch(Alignment alignment) {
    this.alignment = alignment;
    significance = Significance.of(alignment);
  }

  public SampledLayer query() {
    return alignment.pair().query().layer();
  }

  public SampledLayer candidate() {
    return alignment.pair().candidate().layer();
  }

  /** The cosine of the aligned, balanced weights. */
  public double cosine() {
    return alignment.cosine();
  }

  /** The same once the dominant directions are damped. */
  public double similarity() {
    return significance.similarity();
  }

  /** The similarity that independent layers reach under a search as free as this one. */
  public double strangers() {
    return significance.strangers();
  }

  /** The share of the way from what strangers reach to a perfect match. */
  public double excess() {
    return significance.excess();
  }

  /** Minus the logarithm of the probability that independent layers match this well. */
  public double surprise() {
    return significance.surprise();
  }

  /** Whether the neurons match where they lie, without any search. */
  public boolean inPlace() {
    return alignment.inPlace();
  }

  /** Whether the match is evidence of a common origin. */
  public boolean telling() {
    // Both sides of an adapter are its base model's, so one task can make two adapters alike.
    double bar = inPlace() && !query().origin().adapter() ? IN_PLACE_BAR : ALIGNED_BAR;
    return surprise() >= LEAST_SURPRISE && excess() >= bar;
  }

  /** What had to be undone for the layers to match. */
  public Set<Change> changes() {
    return Changes.of(alignment);
  }

  /** Whether nothing but order, scale, sign and precision sets the layers apart. */
  public boolean copied() {
    return alignment.pair().sameShape()
        && (telling() || cosine() > 0.5)
        && !changes().contains(Change.PRUNED)
        && RoundingCheck.withinPrecision(alignment);
  }

  Alignment alignment() {
    return alignment;
  }

  /** Whether its links are worth trying on other layers. */
  boolean suggestive() {
    return telling() || excess() > 0.1 || cosine() > 0.9;
  }

  /** Whether no further search could improve it. */
  boolean perfect() {
    return cosine() > 0.9995
        && (telling() || alignment.pair().sameShape())
        && alignment.cells() * 8 >= query().cells().length;
  }

  boolean beats(LayerMatch other) {
    if (telling() != other.telling()) {
      return telling();
    }
    // A layer too small to be evidence must still find its exact partner, or a copy would be
    // missed.
    return (telling() || perfect() == other.perfect()) ? surprise() > other.surprise() : perfect();
  }

  /** Whether the other alignment is this one, found again with no less freedom. */
  boolean repeats(Alignment other) {
    return other.cells() == alignment.cells()
        && Math.abs(other.cosine() - cosine()) < 1e-6
        && other.freedom() >= alignment.freedom() - 1e-6;
  }
}
