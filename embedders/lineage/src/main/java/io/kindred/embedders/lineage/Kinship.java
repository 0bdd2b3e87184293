package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.ledger.Ledger;
import io.kindred.embedders.lineage.ledger.TensorDifference;
import java.util.List;
import java.util.Optional;

/**
 * The outcome of comparing two models.
 *
 * @param score 1 if identical, from 0.99 for a copy, from 0.5 if related, and below 0.5 if not;
 *     within each range, higher is closer
 * @param explanation a few sentences for people
 * @param layers the best match of each sampled layer of the query that has a partner of a fitting
 *     shape
 * @param obstacle why no comparison was possible, if none was
 * @param ledger what became of each tensor; none if either sketch is of format 1
 */
public record Kinship(
    Verdict verdict,
    double score,
    String explanation,
    List<LayerEvidence> layers,
    Coverage coverage,
    Optional<String> obstacle,
    Optional<Ledger> ledger) {
  /**
   * The share of each model's values that lie in tensors which were compared with a counterpart.
   */
  public record Coverage(double query, double candidate) {}

  public Kinship {
    if (!(score >= 0 && score <= 1)) {
      throw new IllegalArgumentException("need 0 <= score <= 1: " + score);
    }
    layers = List.copyOf(layers);
  }

  /** The tensors in which a relative departs from the candidate. */
  public List<TensorDifference> differences() {
    return verdict == Verdict.RELATED
        ? ledger.map(Ledger::differences).orElse(List.of())
        : List.of();
  }

  /** Whether it is a copy only as far as coarse rounding lets one see. */
  public boolean isDoubtfulCopy() {
    return verdict == Verdict.COPY && ledger.filter(Ledger::restsOnTolerance).isPresent();
  }

  /** This doubtful copy as a relative, now that another model has proved to be a nearer source. */
  public Kinship outdone() {
    return new Kinship(
        Verdict.RELATED,
        Verdict.RELATED.score(ledger.orElseThrow().closeness()),
        "The weights differ by no more than rounding explains, but another model, which is no copy"
            + " of this one, is nearer.",
        layers,
        coverage,
        obstacle,
        ledger);
  }
}
