package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Graph;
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
      IBond bond = container.newBond(begin, end, ORDERS.get(structure.orders[i]));
      if (structure.aromatic[i]) {
        bond.setIsAromatic(true);
        begin.setIsAromatic(true);
        end.setIsAromatic(true);
      }
    }
    return container;
  }

  /**
   * Gives aromatic bonds alternating orders, as a drawing needs, and keeps their flags.
   *
   * @return false if there are none, as in a fragment of a ring; the bonds are then single
   */
  public static boolean kekulize(IAtomContainer container) {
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

  /** Replaces the aromatic flags of a container with known bond orders by the Daylight model's. */
  static void perceiveAromaticity(IAtomContainer container) {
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
