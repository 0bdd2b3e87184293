package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.embedders.lineage.ledger.Ledger;
import io.kindred.embedders.lineage.ledger.Link;
import io.kindred.embedders.lineage.ledger.Sameness;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.List;
import java.util.Optional;

/**
 * Which of two models was made from the other. Only steps that lose or repeat something tell.
 *
 * @param queryIsLater otherwise the candidate is
 */
public record Precedence(boolean queryIsLater, String evidence) {
  /** The direction, if the weights show one. */
  public static Optional<Precedence> of(Kinship kinship) {
    return kinship
        .ledger()
        .flatMap(
            ledger ->
                kinship.verdict() == Verdict.COPY
                    ? byRounding(ledger.matrixLinks())
                    : byPruning(kinship, ledger).or(() -> byRepeats(kinship, ledger)));
  }

  private static Optional<Precedence> byRounding(List<Link> links) {
    long later = links.stream().filter(link -> rounds(link.query(), link.candidate())).count();
    long earlier = links.stream().filter(link -> rounds(link.candidate(), link.query())).count();
    if ((later > 0) == (earlier > 0) || 2 * (later + earlier) < links.size()) {
      return Optional.empty();
    }
    boolean quantised =
        links.stream()
            .map(link -> (later > 0 ? link.query() : link.candidate()).get(0))
            .anyMatch(rounded -> rounded.precision().quantised());
    return Optional.of(
        new Precedence(
            later > 0,
            quantised
                ? "a quantised copy comes after the floats that it rounds"
                : "a 16-bit copy comes after the wider values that it rounds"));
  }

  /**
   * Two roundings of one source look like copies of each other, so the source must be much finer.
   */
  private static boolean rounds(List<Trace> copy, List<Trace> source) {
    Precision coarse = copy.get(0).precision();
    Precision fine = source.get(0).precision();
    return coarse.quantised()
        ? !fine.quantised()
        : coarse.compareTo(Precision.HALF) >= 0 && fine.compareTo(Precision.SINGLE) <= 0;
  }

  private static Optional<Precedence> byPruning(Kinship kinship, Ledger ledger) {
    List<Boolean> sparser =
        ledger.links().stream()
            .filter(link -> link.sameness() == Sameness.PRUNED)
            .map(link -> link.query().get(0).patch().zeros() > link.facing().patch().zeros())
            .toList();
    return sparser.stream().distinct().count() == 1
            && 2 * sparser.size() >= kinship.differences().size()
        ? Optional.of(new Precedence(sparser.get(0), "a pruned model comes after the whole one"))
        : Optional.empty();
  }

  private static Optional<Precedence> byRepeats(Kinship kinship, Ledger ledger) {
    boolean untouched =
        ledger.matrixLinks().stream().allMatch(link -> link.sameness().allowsCopy());
    return kinship.verdict() == Verdict.RELATED && untouched && ledger.excessOfRepeats() != 0
        ? Optional.of(
            new Precedence(
                ledger.excessOfRepeats() > 0,
                "repeated layers come after the model that has each once"))
        : Optional.empty();
  }
}
