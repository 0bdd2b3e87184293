package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.Locale;

/** A difference between molecules that a search may overlook. Later releases may add more. */
@PublicApi
public enum Ignore {
  /** Stereoisomers are the same, and so is a molecule that states no stereo. */
  STEREO,
  /** An acid is the same as its anion, and an amine as its cation. */
  CHARGE,
  /** Mass numbers do not count, nor do deuterium and tritium. */
  ISOTOPE,
  /** Only the largest organic component counts, beside counter-ions and solvents. */
  SALT,
  /** Hydrogens may move between atoms of N, O, S, Se and Te, and double bonds with them. */
  TAUTOMER;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
