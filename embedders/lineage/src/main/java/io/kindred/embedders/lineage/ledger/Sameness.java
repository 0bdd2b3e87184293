package io.kindred.embedders.lineage.ledger;

/** How surely linked tensors are the same, from the surest. */
public enum Sameness {
  /** Every value is equal. */
  EQUAL,
  /** They differ by order, scale, sign or plain rounding. */
  SAME,
  /** They differ by no more than quantisation explains, but so would a slight fine-tune. */
  WITHIN_ROUNDING,
  /** One is the other with some weights set to zero. */
  PRUNED,
  CHANGED;

  /** Whether a copy may differ so. */
  public boolean allowsCopy() {
    return compareTo(WITHIN_ROUNDING) <= 0;
  }
}
