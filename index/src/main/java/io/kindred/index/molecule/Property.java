package io.kindred.index.molecule;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.interfaces.IAtom;

/**
 * A value that is worked out from a molecule's graph, for filters and sorting. Nothing is stored
 * for it. Its name is the user's if any item has metadata of that name; with {@link #PREFIX} it
 * never is.
 */
public enum Property {
  /** The molecular weight, from the standard atomic weights and any stated mass numbers. */
  MW,
  HEAVY_ATOMS,
  /** How many bonds must go for no ring to be left. */
  RINGS,
  /** In Hill order, with the net charge: {@code C2H3O2-}. */
  FORMULA,
  /** Hydrogen-bond donors as Lipinski counts them: hydrogens on N and O. */
  HBD,
  /** Hydrogen-bond acceptors as Lipinski counts them: atoms of N and O. */
  HBA;

  public static final String PREFIX = "molecule.";

  /** The property that a name in lower case means, given the names that the items have. */
  public static Optional<Property> named(String key, List<String> taken) {
    return taken.contains(key)
        ? Optional.empty()
        : Arrays.stream(values())
            .filter(own -> key.equals(own.toString()) || key.equals(PREFIX + own))
            .findFirst();
  }

  /** A number or text, or null for a graph that is no molecule. */
  public @Nullable Object of(MoleculeFacts molecule) {
    PackedGraph graph = molecule.graph();
    if (!graph.isMolecule()) {
      return null;
    }
    graph.loadAtoms();
    long count = 0;
    for (int node = 0; node < graph.nodeCount(); node++) {
      int element = molecule.element(node);
      if (this == HEAVY_ATOMS ? element > 1 : element == IAtom.N || element == IAtom.O) {
        count += this == HBD ? graph.hydrogens(node) : 1;
      }
    }
    return switch (this) {
      case MW -> Formulas.weight(molecule);
      case FORMULA -> Formulas.hill(molecule);
      case RINGS -> (long) molecule.ringCount();
      case HEAVY_ATOMS, HBD, HBA -> count;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
