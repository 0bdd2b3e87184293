package io.kindred.index.match;

import io.kindred.storage.graph.SmallMolecule;

/**
 * What {@link SubgraphSearch} does, for a connected pattern in a {@link SmallMolecule}: the atoms
 * that can take a step are an intersection of sets. Not thread-safe.
 */
final class SmallMoleculeSearch {
  /** A pair that takes longer is left to the general search, which prunes harder. */
  private static final int MOST_TRIES = 1 << 12;

  /**
   * What the image of one pattern atom must satisfy.
   *
   * @param node the pattern's atom
   * @param bonds pairs of an earlier step and the kinds that the bond to it may have
   * @param twin an earlier step whose image must be lower, or -1
   */
  record Step(int node, AtomSet atoms, int[] bonds, int twin) {}

  private final Step[] steps;
  private final SmallMolecule host;
  private final int[] images;
  private final long[] untried;

  SmallMoleculeSearch(Step[] steps, SmallMolecule host) {
    this.steps = steps;
    this.host = host;
    images = new int[steps.length];
    untried = new long[steps.length];
  }

  /** The host's atom for each of the pattern's, after {@link Decision#YES}. */
  int[] mapping() {
    int[] mapping = new int[steps.length];
    for (int step = 0; step < steps.length; step++) {
      mapping[steps[step].node] = images[step];
    }
    return mapping;
  }

  /** With {@code root} as the image of the first step, unless that is -1. */
  Decision find(int root) {
    int depth = 0;
    long used = 0;
    long candidates = root < 0 ? steps[0].atoms.possible() : 1L << root;
    for (int tried = 0; tried < MOST_TRIES; tried++) {
      while (candidates == 0) {
        if (--depth < 0) {
          return Decision.NO;
        }
        used ^= 1L << images[depth];
        candidates = untried[depth];
      }
      int node = Long.numberOfTrailingZeros(candidates);
      candidates &= candidates - 1;
      if (steps[depth].atoms.contains(node)) {
        images[depth] = node;
        untried[depth] = candidates;
        if (++depth == steps.length) {
          return Decision.YES;
        }
        used |= 1L << node;
        candidates = candidates(depth) & ~used;
      }
    }
    return Decision.UNDECIDED;
  }

  private long candidates(int depth) {
    Step step = steps[depth];
    long atoms = step.atoms.possible();
    for (int i = 0; i < step.bonds.length; i += 2) {
      atoms &= host.neighbours(images[step.bonds[i]], step.bonds[i + 1]);
    }
    return step.twin < 0 ? atoms : atoms & (-1L << images[step.twin]);
  }
}
