package io.kindred.embedders.lineage.align;

/** A difference between two layers that alignment sees through. */
public enum Change {
  TRANSPOSED("transpose"),
  PERMUTED("permutation"),
  RESCALED("rescaling"),
  FLIPPED("sign flips"),
  PRUNED("pruning"),
  RESIZED("removed or added neurons"),
  ROUNDED("precision"),
  REGROUPED("fused or split tensors"),
  ROTATED("rotation");

  private final String description;

  Change(String description) {
    this.description = description;
  }

  /** A word or two for people. */
  public String description() {
    return description;
  }
}
