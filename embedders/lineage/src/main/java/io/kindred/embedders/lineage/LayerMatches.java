package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.align.LayerMatch;
import io.kindred.embedders.lineage.align.ModelAligner;
import io.kindred.embedders.lineage.ledger.Link;
import io.kindred.embedders.lineage.ledger.Settled;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import io.kindred.embedders.lineage.sketch.SketchContents;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The matches between two models' layers, and what they amount to. */
final class LayerMatches {
  /** Under the null model, strangers get this far once in 10^13 pairs. */
  private static final double LEAST_SURPRISE = 30;

  /** Matching layers must hold this share of the smaller model's weights... */
  private static final double AMPLE_SHARE = 0.25;

  /**
   * ...or this share and this many weights. Less is a borrowed part, or features that converged.
   */
  private static final double LEAST_SHARE = 0.02;

  private static final long LEAST_WEIGHTS = 2048;

  /** Rounding to three digits moves a vector's mean size by less than this. */
  private static final double VECTOR_TOLERANCE = 0.01;

  private final SketchContents query;
  private final SketchContents candidate;
  private final List<LayerMatch> matches;
  private final List<LayerMatch> telling;

  LayerMatches(SketchContents query, SketchContents candidate, Settled settled) {
    this.query = query;
    this.candidate = candidate;
    matches =
        ModelAligner.align(
            query.layers(), candidate.layers(), settled.partners(), settled.candidates());
    telling = matches.stream().filter(LayerMatch::telling).toList();
  }

  /** The number of the query's layers that were sampled. */
  int layers() {
    return query.layers().size();
  }

  /** Whether any two layers had fitting shapes. */
  boolean comparable() {
    return !matches.isEmpty();
  }

  List<LayerMatch> matches() {
    return matches;
  }

  /** The share of each model's values that lie in the layers that were compared. */
  Kinship.Coverage coverage() {
    return new Kinship.Coverage(
        coverage(query, LayerMatch::query), coverage(candidate, LayerMatch::candidate));
  }

  private double coverage(SketchContents model, Function<LayerMatch, SampledLayer> side) {
    return Math.min(
        1,
        (double) weights(matches.stream().map(side).distinct().toList())
            / (double) model.parameters());
  }

  /** The matches that are evidence. */
  List<LayerMatch> telling() {
    return telling;
  }

  /** The share of the smaller model's sampled layers that match, by their numbers of weights. */
  double share() {
    long smaller = Math.min(weights(query.layers()), weights(candidate.layers()));
    return Math.min(1, (double) matchedWeights() / Math.max(1, smaller));
  }

  boolean showCommonOrigin() {
    return telling.stream().mapToDouble(LayerMatch::surprise).sum() >= LEAST_SURPRISE
        && (share() >= AMPLE_SHARE
            || (share() >= LEAST_SHARE && matchedWeights() >= LEAST_WEIGHTS));
  }

  boolean showCopy() {
    List<LayerMatch> copies = matches.stream().filter(LayerMatch::copied).toList();
    if (!copies.containsAll(telling)
        || !accountedFor(query, copies.stream().map(LayerMatch::query).toList())
        || !accountedFor(candidate, copies.stream().map(LayerMatch::candidate).toList())) {
      return false;
    }
    Set<Change> changes = changes();
    changes.remove(Change.TRANSPOSED);
    boolean manyForms =
        query.layers().stream()
            .map(SampledLayer::origin)
            .anyMatch(origin -> origin.adapter() || origin.precision().quantised());
    if (changes.isEmpty() && !manyForms && query.parameters() == candidate.parameters()) {
      // Nothing was undone and yet the digests differ, so some value was changed.
      return false;
    }
    changes.remove(Change.ROUNDED);
    return !changes.isEmpty() || manyForms || vectorsAgree();
  }

  /** Everything that was undone in the matching layers. */
  Set<Change> changes() {
    Set<Change> changes = EnumSet.noneOf(Change.class);
    telling.forEach(match -> changes.addAll(match.changes()));
    return changes;
  }

  /** The mean cosine over the larger model's weights; a weak match counts only by its excess. */
  double closeness() {
    double sum = 0;
    for (LayerMatch match : matches) {
      double trust = match.telling() ? 1 : Math.max(0, match.excess());
      sum += overlap(match) * trust * Math.max(0, match.cosine());
    }
    long ours = weights(expected(query, telling.stream().map(LayerMatch::query).toList()));
    long theirs =
        weights(expected(candidate, telling.stream().map(LayerMatch::candidate).toList()));
    return Math.min(1, sum / Math.max(1, Math.max(ours, theirs)));
  }

  /**
   * What {@link Ledger#closeness} is to whole models, so that both kinds of sketch rank together.
   */
  double nearness() {
    double sum = 0;
    for (LayerMatch match : telling) {
      sum += Math.sqrt((double) overlap(match)) * Link.closenessAt(match.cosine());
    }
    double all =
        expected(query, telling.stream().map(LayerMatch::query).toList()).stream()
            .mapToDouble(layer -> Math.sqrt((double) layer.size()))
            .sum();
    return Math.min(1, sum / Math.max(1, all));
  }

  List<LayerEvidence> evidence() {
    return matches.stream().map(LayerMatches::evidence).toList();
  }

  private static LayerEvidence evidence(LayerMatch match) {
    Set<Change> undone = match.telling() ? match.changes() : Set.of();
    return new LayerEvidence(
        match.query().origin().name(),
        match.candidate().origin().name(),
        match.query().shape(),
        match.similarity(),
        match.strangers(),
        match.telling(),
        undone.stream().map(Change::description).toList());
  }

  /** The layers that should have a partner: the other sketch may lack those of a thinned shape. */
  private List<SampledLayer> expected(SketchContents model, List<SampledLayer> matched) {
    return model.layers().stream()
        .filter(layer -> telling.isEmpty() || !layer.origin().thinned() || matched.contains(layer))
        .toList();
  }

  private static boolean accountedFor(SketchContents model, List<SampledLayer> copied) {
    return copied.containsAll(model.layers())
        && model.layers().stream().noneMatch(layer -> layer.origin().thinned());
  }

  /** Whether each vector of the model with fewer has its like in the other. */
  private boolean vectorsAgree() {
    boolean queryHasFewer = query.vectors().size() <= candidate.vectors().size();
    List<SketchContents.Vector> more = (queryHasFewer ? candidate : query).vectors();
    return (queryHasFewer ? query : candidate)
        .vectors().stream()
            .allMatch(vector -> more.stream().anyMatch(other -> alike(vector, other)));
  }

  private static boolean alike(SketchContents.Vector one, SketchContents.Vector other) {
    return one.length() == other.length()
        && Math.abs(one.meanSize() - other.meanSize()) <= VECTOR_TOLERANCE * one.meanSize() + 1e-6;
  }

  private long matchedWeights() {
    return telling.stream().mapToLong(LayerMatches::overlap).sum();
  }

  private static long overlap(LayerMatch match) {
    return Math.min(match.query().size(), match.candidate().size());
  }

  private static long weights(List<SampledLayer> layers) {
    return layers.stream().mapToLong(SampledLayer::size).sum();
  }
}
