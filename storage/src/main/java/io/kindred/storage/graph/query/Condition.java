package io.kindred.storage.graph.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What a query demands of one atom. */
public sealed interface Condition {
  /** Holds for every atom. */
  static Condition always() {
    return new All(List.of());
  }

  static Condition never() {
    return new Any(List.of());
  }

  /** Whether it may hold for an atom within the bounds. Where in doubt, true. */
  boolean mayHold(Bounds atom);

  /** Whether it holds for every atom within the bounds. Where in doubt, false. */
  boolean mustHold(Bounds atom);

  /** The conditions that it combines or negates. */
  default List<Condition> parts() {
    return List.of();
  }

  /** A fact lies between two values, both included. */
  record Within(Fact fact, int low, int high) implements Condition {
    public boolean admits(int value) {
      return low <= value && value <= high;
    }

    @Override
    public boolean mayHold(Bounds atom) {
      return atom.low(fact) <= high && low <= atom.high(fact);
    }

    @Override
    public boolean mustHold(Bounds atom) {
      return low <= atom.low(fact) && atom.high(fact) <= high;
    }
  }

  /** Every part holds. */
  record All(List<Condition> parts) implements Condition {
    @Override
    public boolean mayHold(Bounds atom) {
      for (int i = 0; i < parts.size(); i++) {
        if (!parts.get(i).mayHold(atom)) {
          return false;
        }
      }
      return true;
    }

    @Override
    public boolean mustHold(Bounds atom) {
      for (int i = 0; i < parts.size(); i++) {
        if (!parts.get(i).mustHold(atom)) {
          return false;
        }
      }
      return true;
    }
  }

  /** Some part holds. */
  record Any(List<Condition> parts) implements Condition {
    @Override
    public boolean mayHold(Bounds atom) {
      for (int i = 0; i < parts.size(); i++) {
        if (parts.get(i).mayHold(atom)) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean mustHold(Bounds atom) {
      for (int i = 0; i < parts.size(); i++) {
        if (parts.get(i).mustHold(atom)) {
          return true;
        }
      }
      return false;
    }
  }

  /** The part does not hold. */
  record Not(Condition part) implements Condition {
    @Override
    public List<Condition> parts() {
      return List.of(part);
    }

    @Override
    public boolean mayHold(Bounds atom) {
      return !part.mustHold(atom);
    }

    @Override
    public boolean mustHold(Bounds atom) {
      return !part.mayHold(atom);
    }
  }

  /** The atom is the first of a match of another pattern: {@code $(...)} in SMARTS. */
  record Starts(QueryPattern pattern) implements Condition {
    @Override
    public boolean mayHold(Bounds atom) {
      return pattern.atoms().get(0).condition().mayHold(atom);
    }

    @Override
    public boolean mustHold(Bounds atom) {
      return false;
    }
  }

  default Condition and(Condition other) {
    List<Condition> parts = new ArrayList<>();
    for (Condition part : List.of(this, other)) {
      parts.addAll(part instanceof All all ? all.parts : List.of(part));
    }
    return parts.size() == 1 ? parts.get(0) : new All(List.copyOf(parts));
  }

  default Condition or(Condition other) {
    List<Condition> parts = new ArrayList<>();
    for (Condition part : List.of(this, other)) {
      parts.addAll(part instanceof Any any ? any.parts : List.of(part));
    }
    return parts.size() == 1 ? parts.get(0) : new Any(List.copyOf(parts));
  }

  default Condition negated() {
    return this instanceof Not not ? not.part : new Not(this);
  }

  /** An atom of one of these elements. */
  static Condition elements(IntStream numbers) {
    return numbers.mapToObj(Fact.ELEMENT::is).reduce(never(), Condition::or);
  }

  /** Whether it asks about the fact, in recursive parts too. */
  default boolean reads(Fact fact) {
    return !equals(ignoring(Set.of(fact), true));
  }

  /** The same, with each test of these facts decided so that the whole tends to {@code outcome}. */
  default Condition ignoring(Set<Fact> facts, boolean outcome) {
    if (this instanceof Within test) {
      return !facts.contains(test.fact) ? this : outcome ? always() : never();
    } else if (this instanceof All all) {
      return new All(all.parts.stream().map(part -> part.ignoring(facts, outcome)).toList());
    } else if (this instanceof Any any) {
      return new Any(any.parts.stream().map(part -> part.ignoring(facts, outcome)).toList());
    } else if (this instanceof Not not) {
      return new Not(not.part.ignoring(facts, !outcome));
    }
    return new Starts(((Starts) this).pattern.map(part -> part.ignoring(facts, outcome)));
  }
}
