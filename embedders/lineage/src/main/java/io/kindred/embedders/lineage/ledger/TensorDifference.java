package io.kindred.embedders.lineage.ledger;

import java.util.Locale;

/**
 * A tensor in which the query departs from the candidate.
 *
 * @param query its name in the query, or empty if it has none
 * @param candidate its name in the candidate, or empty
 * @param similarity the cosine of the two, or 0 where there is none
 */
public record TensorDifference(Kind kind, String query, String candidate, double similarity) {
  /** What happened, as seen from the candidate. */
  public enum Kind {
    /** A file holds it in a form that could not be read. */
    UNREAD,
    /** Only the query has it. */
    ADDED,
    /** Only the candidate has it. */
    DROPPED,
    /** One model holds it more often than the other. */
    REPEATED,
    /** Both have a tensor of this shape, but they have nothing in common. */
    REPLACED,
    /** Some weights are zero in one model, and the rest are equal. */
    PRUNED,
    /** Its values were changed. */
    CHANGED,
    /** Its neurons were moved or rescaled, and too little of it is kept to follow them. */
    UNCHECKED;

    /** The name in lower case, as replies spell it. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
