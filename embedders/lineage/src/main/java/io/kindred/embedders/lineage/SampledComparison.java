package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.ledger.Settled;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The verdict when a sketch is of format 1, and so holds only samples. */
final class SampledComparison {
  static final String REMEDY =
      " An earlier release sketched one of the models and kept only samples; indexing it again"
          + " would account for every tensor.";

  /** Formats store tied weights and constants a different number of times, but only a few. */
  private static final int MOST_TIES = 3;

  private final ModelSketch query;
  private final ModelSketch candidate;
  private final LayerMatches samples;

  SampledComparison(ModelSketch query, ModelSketch candidate) {
    this.query = query;
    this.candidate = candidate;
    samples = new LayerMatches(query.contents(), candidate.contents(), Settled.NONE);
  }

  Kinship kinship() {
    Verdict verdict = verdict();
    boolean same = verdict == Verdict.IDENTICAL;
    boolean comparable = verdict.isKin() || samples.comparable();
    return new Kinship(
        verdict,
        verdict.score(verdict.isKin() ? samples.nearness() : samples.closeness()),
        Explanations.of(verdict, samples) + REMEDY,
        samples.evidence(),
        same ? new Kinship.Coverage(1, 1) : samples.coverage(),
        comparable ? Optional.empty() : Optional.of(Explanations.NO_LAYERS),
        Optional.empty());
  }

  private Verdict verdict() {
    boolean whole =
        Stream.of(query, candidate)
            .flatMap(s -> s.inventory().stream())
            .allMatch(i -> i.unread().isEmpty());
    if (query.digest().equals(candidate.digest())) {
      return whole && digestCoversAll() ? Verdict.IDENTICAL : Verdict.RELATED;
    }
    if (!samples.showCommonOrigin()) {
      return Verdict.UNRELATED;
    }
    return whole && samples.showCopy() ? Verdict.COPY : Verdict.RELATED;
  }

  /**
   * It counts a repeated layer once, and leaves out the codes that bitsandbytes packs in a vector.
   */
  private boolean digestCoversAll() {
    List<String> types =
        Stream.of(query, candidate)
            .flatMap(sketch -> sketch.inventory().stream())
            .flatMap(model -> model.matrices().stream())
            .map(Trace::dtype)
            .toList();
    if (types.stream().anyMatch(type -> type.matches("q4_[nf][fp]4"))) {
      return false;
    }
    // Format 1 counted a packed weight's codes and scales, so the sizes say nothing.
    return types.stream().anyMatch(type -> type.matches("q.*|mxfp4"))
        || Math.abs(query.tensors() - candidate.tensors()) <= MOST_TIES
        || Math.abs(query.parameters() - candidate.parameters()) * 100 <= query.parameters();
  }
}
