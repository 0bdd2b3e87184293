package io.kindred.index.match;

import io.kindred.storage.graph.SmallMolecule;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The atoms of a {@link SmallMolecule} that satisfy a {@link Condition}. Cheap tests decide all
 * atoms at once; what they leave open is settled for one atom when it is asked about, and then
 * remembered. Not thread-safe.
 */
final class AtomSet {
  /** Makes one set for each distinct condition, so that a pattern's atoms share the work. */
  static final class Pool {
    private final Map<Condition, AtomSet> sets = new HashMap<>();
    private final SmallMolecule molecule;
    private final Function<Condition, IntPredicate> costlyTests;

    /** With the test of an atom for each recursive part, and each fact that the molecule lacks. */
    Pool(SmallMolecule molecule, Function<Condition, IntPredicate> costlyTests) {
      this.molecule = molecule;
      this.costlyTests = costlyTests;
    }

    AtomSet of(Condition condition) {
      AtomSet set = sets.get(condition);
      if (set == null) {
        boolean costly =
            condition instanceof Condition.Starts
                || (condition instanceof Condition.Within test
                    && !SmallMolecule.knows(test.fact()));
        AtomSet[] parts =
            (costly ? implied(condition) : condition.parts())
                .stream()
                    .sorted(Comparator.comparingInt(AtomTest::cost))
                    .map(this::of)
                    .toArray(AtomSet[]::new);
        set = new AtomSet(molecule, condition, parts, costly ? costlyTests.apply(condition) : null);
        sets.put(condition, set);
      }
      return set;
    }

    private static List<Condition> implied(Condition costly) {
      if (costly instanceof Condition.Within test) {
        boolean ofRings = test.fact() == Fact.RINGS || test.fact() == Fact.SMALLEST_RING;
        return ofRings && test.low() > 0 ? List.of(Fact.RING_BONDS.atLeast(1)) : List.of();
      }
      return List.of(((Condition.Starts) costly).pattern().atoms().get(0).condition());
    }
  }

  private final SmallMolecule molecule;
  private final Condition condition;

  /** Of a costly test, what it implies. */
  private final AtomSet[] parts;

  private final @Nullable IntPredicate costlyTest;
  private long serial = -1;
  private long possible;
  private long certain;

  private AtomSet(
      SmallMolecule molecule,
      Condition condition,
      AtomSet[] parts,
      @Nullable IntPredicate costlyTest) {
    this.molecule = molecule;
    this.condition = condition;
    this.parts = parts;
    this.costlyTest = costlyTest;
  }

  /** The atoms that are not known to fail. */
  long possible() {
    if (serial != molecule.serial()) {
      serial = molecule.serial();
      bound();
    }
    return possible;
  }

  private void bound() {
    long all = molecule.atoms();
    if (costlyTest != null || condition instanceof Condition.All) {
      possible = all;
      certain = costlyTest == null ? all : 0;
      for (int i = 0; i < parts.length && possible != 0; i++) {
        possible &= parts[i].possible();
        certain &= parts[i].certain;
      }
    } else if (condition instanceof Condition.Within test) {
      possible = molecule.within(test.fact(), test.low(), test.high());
      certain = possible;
    } else if (condition instanceof Condition.Not) {
      certain = all & ~parts[0].possible();
      possible = all & ~parts[0].certain;
    } else {
      possible = 0;
      certain = 0;
      for (AtomSet part : parts) {
        possible |= part.possible();
        certain |= part.certain;
      }
    }
  }

  boolean contains(int node) {
    long atom = 1L << node;
    return (possible() & atom) != 0 && ((certain & atom) != 0 || settle(node));
  }

  private boolean settle(int node) {
    boolean holds = costlyTest != null ? costlyTest.test(node) : partsAgree(node);
    if (holds) {
      certain |= 1L << node;
    } else {
      possible &= ~(1L << node);
    }
    return holds;
  }

  private boolean partsAgree(int node) {
    boolean decisive = !(condition instanceof Condition.All);
    boolean outcome = condition instanceof Condition.Any;
    for (AtomSet part : parts) {
      if (part.contains(node) == decisive) {
        return outcome;
      }
    }
    return !outcome;
  }
}
