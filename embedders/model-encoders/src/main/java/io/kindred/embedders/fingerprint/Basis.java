package io.kindred.embedders.fingerprint;

/** What a {@link Fingerprint} is taken from. Stored by name. */
public enum Basis {
  /** A LoRA adapter's products B·A. */
  UPDATES("adapters of the same base with a module in common"),
  /** A model's weights, which are compared by their difference from the family's mean. */
  WEIGHTS("fine-tunes of the same base"),
  /** A network's outputs for fixed random inputs. */
  OUTPUTS("runnable networks with as many inputs and outputs");

  private final String family;

  Basis(String family) {
    this.family = family;
  }

  /** The models that can be compared on this basis, as a plural phrase. */
  public String family() {
    return family;
  }
}
