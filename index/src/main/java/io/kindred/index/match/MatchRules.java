package io.kindred.index.match;

import io.kindred.index.Ignore;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What an exact match of molecules heeds, beside elements and bonds.
 *
 * @param stereo in containment, whether the stereo that the contained molecule states must hold
 */
public record MatchRules(boolean stereo, Set<Ignore> ignored) {
  public static final MatchRules USUAL = new MatchRules(false, Set.of());

  public MatchRules {
    // In order, since cursors hash its text.
    ignored = Collections.unmodifiableSet(new TreeSet<>(ignored));
  }

  public boolean ignores(Ignore difference) {
    return ignored.contains(difference);
  }

  /** The molecule without the mass numbers and charges that are ignored. */
  public Graph strip(Graph molecule) {
    boolean charge = ignores(Ignore.CHARGE);
    boolean isotope = ignores(Ignore.ISOTOPE);
    return Molecules.mapAtoms(
        molecule,
        (atom, node) ->
            new Atom(
                charge ? 0 : atom.charge(),
                isotope ? 0 : atom.isotope(),
                atom.hydrogens(),
                atom.writtenHydrogens(),
                isotope ? withoutHeavyHydrogens(atom) : atom.detail()));
  }

  /** Stereo stays where one heavy hydrogen was the atom's only one, and so is last either way. */
  private static AtomDetail withoutHeavyHydrogens(Atom atom) {
    AtomDetail detail = atom.detail();
    return atom.hydrogens() > 1 && detail.deuterium() + detail.tritium() > 0
        ? AtomDetail.NONE
        : new AtomDetail(detail.stereo(), detail.group(), 0, 0);
  }

  /** The pattern without its tests of what is ignored. */
  public QueryPattern strip(QueryPattern pattern) {
    Set<Fact> facts = EnumSet.noneOf(Fact.class);
    if (ignores(Ignore.CHARGE)) {
      facts.add(Fact.CHARGE);
    }
    if (ignores(Ignore.ISOTOPE)) {
      facts.addAll(List.of(Fact.ISOTOPE, Fact.DEUTERIUM, Fact.TRITIUM));
    }
    return facts.isEmpty() ? pattern : pattern.map(atom -> atom.ignoring(facts, true));
  }
}
