package io.kindred.storage.graph.query;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Spells out the atoms that may be a hydrogen or something else, such as {@code [#1,F]}: stored
 * molecules count their hydrogens, so each choice is a pattern of its own.
 */
public final class HydrogenChoices {
  /** The most such atoms in one pattern. */
  public static final int MOST = 8;

  /**
   * One way to choose.
   *
   * @param nodes its atom for each of the whole pattern's, or -1 for a hydrogen
   */
  public record Choice(QueryPattern pattern, int[] nodes) {}

  private HydrogenChoices() {}

  /** Patterns of which one matches exactly where the given one does; first that with all atoms. */
  public static List<Choice> of(QueryPattern pattern) {
    int size = pattern.atoms().size();
    int[] open =
        IntStream.range(0, size).filter(i -> pattern.atoms().get(i).orHydrogen()).toArray();
    List<Choice> choices = new ArrayList<>();
    for (int chosen = 0; chosen < 1 << open.length; chosen++) {
      int[] nodes = new int[size];
      for (int i = 0; i < open.length; i++) {
        nodes[open[i]] = -((chosen >>> i) & 1);
      }
      choices.add(choose(pattern, nodes));
    }
    return choices;
  }

  private static Choice choose(QueryPattern pattern, int[] nodes) {
    List<QueryPattern.Node> atoms = new ArrayList<>();
    for (int node = 0; node < nodes.length; node++) {
      if (nodes[node] == 0) {
        nodes[node] = atoms.size();
        atoms.add(pattern.atoms().get(node));
      }
    }
    List<QueryPattern.Bond> bonds = new ArrayList<>();
    for (QueryPattern.Bond bond : pattern.bonds()) {
      int begin = nodes[bond.begin()];
      int end = nodes[bond.end()];
      if (begin >= 0 && end >= 0) {
        bonds.add(new QueryPattern.Bond(begin, end, bond.kinds()));
      } else {
        int bearer = Math.max(begin, end);
        atoms.set(bearer, withHydrogen(atoms.get(bearer)));
      }
    }
    return new Choice(new QueryPattern(atoms, bonds, pattern.warnings()), nodes);
  }

  private static QueryPattern.Node withHydrogen(QueryPattern.Node atom) {
    int demanded = 0;
    for (Condition part :
        atom.condition() instanceof Condition.All all ? all.parts() : List.of(atom.condition())) {
      if (part instanceof Condition.Within test
          && test.fact() == Fact.HYDROGENS
          && test.high() == Integer.MAX_VALUE) {
        demanded = Math.max(demanded, test.low());
      }
    }
    return atom.with(atom.condition().and(Fact.HYDROGENS.atLeast(demanded + 1)));
  }
}
