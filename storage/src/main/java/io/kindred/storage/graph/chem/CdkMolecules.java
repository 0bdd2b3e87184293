package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.aromaticity.Aromaticity;
import org.openscience.cdk.aromaticity.Kekulization;
import org.openscience.cdk.config.Elements;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.silent.SilentChemObjectBuilder;

/** Converts between molecules as graphs and as CDK's containers. Thread-safe. */
public final class CdkMolecules {
  private static final List<IBond.Order> ORDERS =
      List.of(
          IBond.Order.UNSET,
          IBond.Order.SINGLE,
          IBond.Order.DOUBLE,
          IBond.Order.TRIPLE,
          IBond.Order.QUADRUPLE);

  private CdkMolecules() {}

  /**
   * A new container with atoms in node order and bonds in edge order, carrying charges, isotopes,
   * implicit hydrogens and aromatic flags. Aromatic bonds have no order; see {@link #kekulize}.
   */
  public static IAtomContainer toContainer(Graph graph) {
    return toContainer(Structure.of(graph));
  }

  static IAtomContainer toContainer(Structure structure) {
    IAtomContainer container = SilentChemObjectBuilder.getInstance().newAtomContainer();
    for (int i = 0; i < structure.symbols.length; i++) {
      int element = Elements.ofString(structure.symbols[i]).number();
      IAtom atom = container.newAtom(element, structure.implicitHydrogens[i]);
      atom.setFormalCharge(structure.charges[i]);
      if (structure.isotopes[i] != 0) {
        atom.setMassNumber(structure.isotopes[i]);
      }
    }
    for (int i = 0; i < structure.begins.length; i++) {
      IAtom begin = container.getAtom(structure.begins[i]);
      IAtom end = container.getAtom(structure.ends[i]);
      int order = structure.orders[i];
      IBond bond = container.newBond(begin, end, ORDERS.get(order < ORDERS.size() ? order : 0));
      if (order == Structure.DATIVE) {
        boolean forwards = acceptance(end) >= acceptance(begin);
        bond.setDisplay(forwards ? IBond.Display.ArrowEnd : IBond.Display.ArrowBeg);
      } else if (order == Structure.ZERO_ORDER) {
        bond.setDisplay(IBond.Display.Dot);
      }
      if (structure.aromatic[i]) {
        bond.setIsAromatic(true);
        begin.setIsAromatic(true);
        end.setIsAromatic(true);
      }
    }
    return container;
  }

  /** A dative bond points to a metal, else to boron, else to oxygen. */
  private static int acceptance(IAtom atom) {
    int element = orZero(atom.getAtomicNumber());
    return Elements.isMetal(element) ? 3 : element == IAtom.B ? 2 : element == IAtom.O ? 1 : 0;
  }

  /** Whether a bond of {@link #toContainer} is dative or of order zero. */
  public static boolean isLoose(IBond bond) {
    IBond.Display display = bond.getDisplay();
    return display == IBond.Display.ArrowEnd
        || display == IBond.Display.ArrowBeg
        || display == IBond.Display.Dot;
  }

  /**
   * Gives aromatic bonds alternating orders, as a drawing needs, and keeps their flags.
   *
   * @return false if there are none, as in a fragment of a ring; the bonds are then single
   */
  public static boolean kekulize(IAtomContainer container) {
    List<IBond> kept = new ArrayList<>();
    for (IBond bond : container.bonds()) {
      if (isLoose(bond)) {
        bond.setOrder(IBond.Order.SINGLE);
      } else if (!isLink(bond)) {
        kept.add(bond);
      }
    }
    if (kept.size() == container.getBondCount()) {
      return alternate(container);
    }
    IAtomContainer copy = toContainer(toStructure(container));
    for (int index = container.getBondCount() - 1; index >= 0; index--) {
      IBond bond = container.getBond(index);
      if (isLoose(bond) || isLink(bond)) {
        for (IAtom end : copy.removeBond(index).atoms()) {
          end.setImplicitHydrogenCount(end.getImplicitHydrogenCount() + (isLoose(bond) ? 0 : 1));
        }
      }
    }
    boolean alternating = alternate(copy);
    for (int bond = 0; bond < kept.size(); bond++) {
      kept.get(bond).setOrder(copy.getBond(bond).getOrder());
    }
    return alternating;
  }

  /** A single bond between aromatic atoms, as in biphenylene, which CDK might make double. */
  private static boolean isLink(IBond bond) {
    return !bond.isAromatic()
        && bond.getOrder() == IBond.Order.SINGLE
        && bond.getBegin().isAromatic()
        && bond.getEnd().isAromatic();
  }

  private static boolean alternate(IAtomContainer container) {
    for (IBond bond : container.bonds()) {
      if (bond.getOrder() == IBond.Order.UNSET && !bond.isAromatic()) {
        bond.setOrder(IBond.Order.SINGLE);
      }
    }
    boolean alternating = true;
    try {
      Kekulization.kekulize(container);
    } catch (CDKException | IllegalArgumentException e) {
      alternating = false;
    }
    for (IBond bond : container.bonds()) {
      if (bond.getOrder() == IBond.Order.UNSET) {
        bond.setOrder(IBond.Order.SINGLE);
      }
    }
    return alternating;
  }

  /**
   * Gives a container with known bond orders its one form: the usual {@link Spellings}, and the
   * aromatic flags of the Daylight model.
   */
  static void normalise(IAtomContainer container) {
    Structure structure = toStructure(container);
    if (Spellings.unify(structure)) {
      for (int atom = 0; atom < structure.charges.length; atom++) {
        container.getAtom(atom).setFormalCharge(structure.charges[atom]);
      }
      for (int bond = 0; bond < structure.orders.length; bond++) {
        container.getBond(bond).setOrder(ORDERS.get(structure.orders[bond]));
      }
    }
    Cycles.markRingAtomsAndBonds(container);
    Aromaticity.apply(Aromaticity.Model.Daylight, container);
  }

  /** The container's atoms and bonds, with the aromatic flags that it has now. */
  static Structure toStructure(IAtomContainer container) {
    Structure structure = new Structure(container.getAtomCount(), container.getBondCount());
    for (int i = 0; i < container.getAtomCount(); i++) {
      IAtom atom = container.getAtom(i);
      int element = orZero(atom.getAtomicNumber());
      structure.symbols[i] = element == 0 ? "" : Elements.ofNumber(element).symbol();
      structure.charges[i] = orZero(atom.getFormalCharge());
      structure.isotopes[i] = Math.max(0, orZero(atom.getMassNumber()));
      structure.implicitHydrogens[i] = Math.max(0, orZero(atom.getImplicitHydrogenCount()));
    }
    for (int i = 0; i < container.getBondCount(); i++) {
      IBond bond = container.getBond(i);
      structure.begins[i] = container.indexOf(bond.getBegin());
      structure.ends[i] = container.indexOf(bond.getEnd());
      structure.orders[i] =
          bond.getOrder() == null
              ? Structure.ANY_ORDER
              : Math.max(Structure.ANY_ORDER, ORDERS.indexOf(bond.getOrder()));
      structure.aromatic[i] = bond.isAromatic();
    }
    return structure;
  }

  static int orZero(@Nullable Integer value) {
    return value == null ? 0 : value;
  }
}
