package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.ledger.AdapterFit;
import io.kindred.embedders.lineage.ledger.Ledger;
import io.kindred.embedders.lineage.ledger.Link;
import io.kindred.embedders.lineage.ledger.Settled;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.Patch;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The verdict on two models whose every tensor left a trace. */
final class WholeComparison {
  /** Folds alone show an origin only for matrices this wide, which no task dictates... */
  private static final int SHORTEST_SIDE = 16;

  /** ...at this cosine, and if they hold this share of the smaller model's matrices. */
  private static final double LEAST_COSINE = 0.5;

  private static final double LEAST_SHARE = 0.25;

  /** A task dictates the angles between a model's inputs and between its outputs, but no others. */
  private static final int FEWEST_ROTATED = 3;

  /** Angles that agree by 0.66, as those of different layers can, give a link this cosine. */
  private static final double LEAST_ROTATED_COSINE = Math.sqrt(0.66);

  private static final double EXACT_COSINE = 0.9995;

  private final Inventory query;
  private final Inventory candidate;
  private final boolean sameDistinctTensors;
  private final LayerMatches samples;
  private final Ledger ledger;

  WholeComparison(ModelSketch query, ModelSketch candidate) {
    this.query = query.inventory().orElseThrow();
    this.candidate = candidate.inventory().orElseThrow();
    samples =
        new LayerMatches(
            query.contents(), candidate.contents(), Settled.of(this.query, this.candidate));
    sameDistinctTensors = query.digest().equals(candidate.digest());
    ledger = new Ledger(this.query, this.candidate, samples.matches());
  }

  Kinship kinship() {
    Verdict verdict = verdict();
    Optional<String> obstacle = verdict.isKin() ? Optional.empty() : obstacle();
    String explanation =
        switch (verdict) {
          case IDENTICAL -> Explanations.of(verdict, samples);
          case COPY -> Explanations.copy(ledger);
          case RELATED -> Explanations.related(ledger, query.matrices().size());
          case UNRELATED -> obstacle.orElseGet(() -> Explanations.of(verdict, samples));
        };
    return new Kinship(
        verdict,
        verdict.score(verdict.isKin() ? ledger.closeness() : samples.closeness()),
        explanation + Explanations.unread(query, candidate, verdict),
        // Layers that were paired in spite of an obstacle show nothing.
        obstacle.isPresent() ? List.of() : samples.evidence(),
        coverage(verdict, obstacle.isEmpty()),
        obstacle,
        Optional.of(ledger));
  }

  private Verdict verdict() {
    if (ledger.showsIdentity()) {
      return Verdict.IDENTICAL;
    }
    if (!sameDistinctTensors && !samples.showCommonOrigin() && !tracesShowCommonOrigin()) {
      return Verdict.UNRELATED;
    }
    return ledger.differences().isEmpty() ? Verdict.COPY : Verdict.RELATED;
  }

  /** Samples miss it where the layouts differ, a side was rotated, or other layers were sampled. */
  private boolean tracesShowCommonOrigin() {
    List<Link> telling =
        ledger.matrixLinks().stream()
            .filter(link -> link.cosine() >= LEAST_COSINE && isWide(link))
            .toList();
    List<Link> placed =
        telling.stream()
            .filter(
                link ->
                    link.undone().contains(Change.REGROUPED)
                        || (link.inPlace() && patchesAgree(link)))
            .toList();
    List<Link> rotated =
        telling.stream()
            .filter(
                link ->
                    link.undone().contains(Change.ROTATED) && link.cosine() >= LEAST_ROTATED_COSINE)
            .toList();
    boolean rotationShown =
        rotated.size() + placed.size() >= FEWEST_ROTATED
            || rotated.stream().anyMatch(link -> link.cosine() >= EXACT_COSINE);
    int fewer = Math.min(query.matrices().size(), candidate.matrices().size());
    int shown = placed.size() + (rotationShown ? rotated.size() : 0);
    return shown > 0 && shown >= LEAST_SHARE * fewer;
  }

  private static boolean isWide(Link link) {
    Trace larger = (link.query().size() == 1 ? link.query() : link.candidate()).get(0);
    return larger.role() == Trace.Role.WEIGHT
        && Math.min(larger.rows(), larger.columns()) >= SHORTEST_SIDE;
  }

  /** A fold magnifies a diagonal, which strangers that began as identities share. */
  private static boolean patchesAgree(Link link) {
    Patch ours = link.query().get(0).patch();
    Patch theirs = link.facing().patch();
    if (ours.rows() == 0 || theirs.rows() == 0) {
      return link.cosine() >= EXACT_COSINE || link.sameness().allowsCopy();
    }
    int agreeing = 0;
    int live = 0;
    for (int r = 0; r < ours.rows(); r++) {
      for (int c = 0; c < ours.columns(); c++) {
        float product = r == c ? 0 : Math.signum(ours.at(r, c)) * Math.signum(theirs.at(r, c));
        live += product != 0 ? 1 : 0;
        agreeing += product > 0 ? 1 : 0;
      }
    }
    return live > 0 && agreeing >= 0.62 * live;
  }

  private Optional<String> obstacle() {
    if (query.isAdapter() != candidate.isAdapter()) {
      Inventory adapter = query.isAdapter() ? query : candidate;
      return Optional.of(
          Explanations.adapter(AdapterFit.of(adapter, query.isAdapter() ? candidate : query)));
    }
    if (Stream.of(query, candidate).anyMatch(WholeComparison::isMostlyUnknown)) {
      return Optional.of("Most of one model's values are packed in a way that could not be read.");
    }
    return samples.comparable() || ledger.matrixLinks().size() > 0
        ? Optional.empty()
        : Optional.of(Explanations.NO_LAYERS);
  }

  private static boolean isMostlyUnknown(Inventory model) {
    long unread = model.unread().stream().mapToLong(Inventory.Unread::size).sum();
    long opaque =
        model.traces().stream()
            .filter(t -> t.role() == Trace.Role.OPAQUE)
            .mapToLong(Trace::size)
            .sum();
    return unread + opaque
        > model.traces().stream().filter(Trace::isLearned).mapToLong(Trace::size).sum();
  }

  private Kinship.Coverage coverage(Verdict verdict, boolean comparable) {
    if (verdict == Verdict.IDENTICAL || !comparable) {
      return comparable ? new Kinship.Coverage(1, 1) : new Kinship.Coverage(0, 0);
    }
    Kinship.Coverage sampled = verdict.isKin() ? new Kinship.Coverage(0, 0) : samples.coverage();
    return new Kinship.Coverage(
        Math.max(sampled.query(), ledger.queryCoverage()),
        Math.max(sampled.candidate(), ledger.candidateCoverage()));
  }
}
