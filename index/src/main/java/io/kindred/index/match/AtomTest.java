package io.kindred.index.match;

import io.kindred.index.molecule.MoleculeFacts;
import io.kindred.storage.graph.query.Bounds;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.Comparator;
import java.util.function.Function;

/** A {@link Condition}, compiled to run on stored graphs, cheap parts first. Not thread-safe. */
abstract class AtomTest {
  abstract boolean holds(MoleculeFacts facts, int node);

  /** With the test for each recursive pattern from {@code recursion}. */
  static AtomTest of(Condition condition, Function<QueryPattern, AtomTest> recursion) {
    return new ByElement(condition, compile(condition, recursion));
  }

  private static AtomTest compile(Condition condition, Function<QueryPattern, AtomTest> recursion) {
    if (condition instanceof Condition.Within test) {
      return new Range(test);
    } else if (condition instanceof Condition.Starts starts) {
      return recursion.apply(starts.pattern());
    } else if (condition instanceof Condition.Not not) {
      return new Junction(new AtomTest[] {compile(not.part(), recursion)}, true, false);
    }
    boolean any = condition instanceof Condition.Any;
    return new Junction(
        condition.parts().stream()
            .sorted(Comparator.comparingInt(AtomTest::cost))
            .map(part -> compile(part, recursion))
            .toArray(AtomTest[]::new),
        any,
        any);
  }

  @SuppressWarnings("EnumOrdinal") // Facts are declared by rising cost.
  static int cost(Condition condition) {
    if (condition instanceof Condition.Within test) {
      return test.fact().ordinal();
    }
    return condition instanceof Condition.Starts
        ? Integer.MAX_VALUE
        : condition.parts().stream().mapToInt(AtomTest::cost).max().orElse(0);
  }

  /** Most atoms are decided by their element, which is asked about once. */
  private static final class ByElement extends AtomTest {
    private static final byte NEVER = 1;
    private static final byte ALWAYS = 2;
    private static final byte IF_AROMATIC = 3;
    private static final byte IF_ALIPHATIC = 4;
    private static final byte OPEN = 5;

    private final Condition condition;
    private final AtomTest whole;
    private final byte[] answers = new byte[Byte.MAX_VALUE];

    ByElement(Condition condition, AtomTest whole) {
      this.condition = condition;
      this.whole = whole;
    }

    @Override
    boolean holds(MoleculeFacts facts, int node) {
      int element = facts.element(node);
      if (answers[element] == 0) {
        answers[element] = answer(element);
      }
      return switch (answers[element]) {
        case NEVER -> false;
        case ALWAYS -> true;
        case IF_AROMATIC -> facts.isAromatic(node);
        case IF_ALIPHATIC -> !facts.isAromatic(node);
        default -> whole.holds(facts, node);
      };
    }

    private byte answer(int element) {
      Bounds atom = new Bounds().set(Fact.ELEMENT, element);
      boolean aromatic = condition.mustHold(atom.set(Fact.AROMATIC, 1));
      if (aromatic != condition.mayHold(atom)) {
        return OPEN;
      }
      boolean aliphatic = condition.mustHold(atom.set(Fact.AROMATIC, 0));
      if (aliphatic != condition.mayHold(atom)) {
        return OPEN;
      }
      return aromatic ? (aliphatic ? ALWAYS : IF_AROMATIC) : (aliphatic ? IF_ALIPHATIC : NEVER);
    }
  }

  private static final class Range extends AtomTest {
    private final Condition.Within test;

    Range(Condition.Within test) {
      this.test = test;
    }

    @Override
    boolean holds(MoleculeFacts facts, int node) {
      return test.admits(facts.value(test.fact(), node));
    }
  }

  /** Gives {@code outcome} as soon as a part gives {@code decisive}, and else the opposite. */
  private static final class Junction extends AtomTest {
    private final AtomTest[] parts;
    private final boolean decisive;
    private final boolean outcome;

    Junction(AtomTest[] parts, boolean decisive, boolean outcome) {
      this.parts = parts;
      this.decisive = decisive;
      this.outcome = outcome;
    }

    @Override
    boolean holds(MoleculeFacts facts, int node) {
      for (AtomTest part : parts) {
        if (part.holds(facts, node) == decisive) {
          return outcome;
        }
      }
      return !outcome;
    }
  }
}
