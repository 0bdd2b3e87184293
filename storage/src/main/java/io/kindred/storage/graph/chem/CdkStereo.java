package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.Stereo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.interfaces.IStereoElement;
import org.openscience.cdk.stereo.DoubleBondStereochemistry;
import org.openscience.cdk.stereo.Stereocenters;
import org.openscience.cdk.stereo.TetrahedralChirality;

/** Carries stereo and heavy hydrogens between graphs and CDK's containers. Thread-safe. */
public final class CdkStereo {
  private CdkStereo() {}

  /** The marks of the container's tetrahedral centres and double bonds. */
  static List<StereoMark> marks(IAtomContainer container) {
    List<StereoMark> marks = new ArrayList<>();
    for (IStereoElement<?, ?> element : container.stereoElements()) {
      boolean second = element.getConfigOrder() == 2;
      if (element.getConfigClass() == IStereoElement.Tetrahedral) {
        int number =
            (element.getGroupInfo() & IStereoElement.GRP_NUM_MASK) >>> IStereoElement.GRP_NUM_SHIFT;
        int group =
            switch (element.getGroupInfo() & IStereoElement.GRP_TYPE_MASK) {
              case IStereoElement.GRP_RAC -> AtomDetail.racemic(number);
              case IStereoElement.GRP_REL -> AtomDetail.relative(number);
              default -> 0;
            };
        marks.add(new StereoMark(Stereo.ANTICLOCKWISE.flipped(second), atomsOf(element), group));
      } else if (element.getConfigClass() == IStereoElement.CisTrans
          // CDK heeds a crossed bond only in a flat drawing.
          && ((IBond) element.getFocus()).getDisplay() != IBond.Display.Crossed) {
        marks.add(new StereoMark(Stereo.OPPOSITE.flipped(second), atomsOf(element), 0));
      }
    }
    return marks;
  }

  /** See {@link StereoMark#atoms}. */
  static int[] atomsOf(IStereoElement<?, ?> element) {
    if (element.getFocus() instanceof IBond bond) {
      IBond first = (IBond) element.getCarriers().get(0);
      IBond second = (IBond) element.getCarriers().get(1);
      IAtom begin = first.contains(bond.getBegin()) ? bond.getBegin() : bond.getEnd();
      IAtom end = bond.getOther(begin);
      return Stream.of(begin, end, first.getOther(begin), second.getOther(end))
          .mapToInt(IAtom::getIndex)
          .toArray();
    }
    int centre = ((IAtom) element.getFocus()).getIndex();
    IntStream ligands =
        element.getCarriers().stream()
            .mapToInt(ligand -> ((IAtom) ligand).getIndex())
            .map(ligand -> ligand == centre ? StereoMark.IMPLIED : ligand);
    return IntStream.concat(IntStream.of(centre), ligands).toArray();
  }

  /**
   * Adds the molecule's stereo to its {@link CdkMolecules#toContainer container}. Deuterium,
   * tritium and hydrogens that the stereo needs become atoms, after all others.
   */
  public static void addDetails(Graph molecule, IAtomContainer container) {
    for (int node = 0; node < molecule.nodeCount(); node++) {
      AtomDetail detail = Molecules.atom(molecule, node).detail();
      IAtom atom = container.getAtom(node);
      for (int i = 0; i < detail.tritium() + detail.deuterium(); i++) {
        addHydrogen(container, atom).setMassNumber(i < detail.tritium() ? 3 : 2);
      }
      int needed = detail.stereo().isTetrahedral() ? 3 : detail.stereo().isDoubleBond() ? 2 : 0;
      if (atom.getBondCount() < needed && atom.getImplicitHydrogenCount() > 0) {
        addHydrogen(container, atom);
      }
    }
    for (int node = 0; node < molecule.nodeCount(); node++) {
      AtomDetail detail = Molecules.atom(molecule, node).detail();
      if (detail.stereo().isTetrahedral()) {
        addCentre(container, container.getAtom(node), detail);
      }
    }
    for (int edge = 0; edge < molecule.edgeCount(); edge++) {
      Stereo stereo = Molecules.atom(molecule, molecule.source(edge)).detail().stereo();
      if (stereo.isDoubleBond()
          && molecule.edgeLabel(edge).equals("2")
          && stereo == Molecules.atom(molecule, molecule.target(edge)).detail().stereo()) {
        addDoubleBond(container, container.getBond(edge), stereo);
      }
    }
  }

  private static IAtom addHydrogen(IAtomContainer container, IAtom bearer) {
    IAtom hydrogen = container.newAtom(IAtom.H, 0);
    container.newBond(bearer, hydrogen, IBond.Order.SINGLE);
    bearer.setImplicitHydrogenCount(Math.max(0, bearer.getImplicitHydrogenCount() - 1));
    return hydrogen;
  }

  /** Atoms were added in the order of their keys, so their indices are in that order too. */
  private static List<IAtom> ligands(IAtomContainer container, IAtom atom) {
    List<IAtom> ligands = new ArrayList<>(container.getConnectedAtomsList(atom));
    ligands.sort(Comparator.comparingInt(IAtom::getIndex));
    return ligands;
  }

  private static void addCentre(IAtomContainer container, IAtom centre, AtomDetail detail) {
    List<IAtom> ligands = ligands(container, centre);
    if (ligands.size() == 3) {
      ligands.add(centre);
    }
    if (ligands.size() == 4) {
      int order = detail.stereo() == Stereo.CLOCKWISE ? IStereoElement.RIGHT : IStereoElement.LEFT;
      var element = new TetrahedralChirality(centre, ligands.toArray(IAtom[]::new), order);
      if (detail.group() != 0) {
        int type = detail.isRacemic() ? IStereoElement.GRP_RAC : IStereoElement.GRP_REL;
        element.setGroupInfo(type | (detail.groupNumber() << IStereoElement.GRP_NUM_SHIFT));
      }
      container.addStereoElement(element);
    }
  }

  private static void addDoubleBond(IAtomContainer container, IBond bond, Stereo stereo) {
    List<IBond> carriers = new ArrayList<>();
    for (IAtom end : bond.atoms()) {
      List<IAtom> ligands = ligands(container, end);
      ligands.remove(bond.getOther(end));
      ligands.stream().findFirst().map(end::getBond).ifPresent(carriers::add);
    }
    if (carriers.size() == 2) {
      int order = stereo == Stereo.TOGETHER ? IStereoElement.TOGETHER : IStereoElement.OPPOSITE;
      container.addStereoElement(
          new DoubleBondStereochemistry(bond, carriers.toArray(IBond[]::new), order));
    }
  }

  /** The molecule with {@link Stereo#UNRECORDED} on each atom that could have stereo. */
  public static Graph withUnrecorded(Graph molecule) {
    if (!Molecules.isMolecule(molecule)) {
      return molecule;
    }
    IAtomContainer container = CdkMolecules.toContainer(molecule);
    CdkMolecules.kekulize(container);
    Cycles.markRingAtomsAndBonds(container);
    Stereocenters centres = Stereocenters.of(container);
    return Molecules.mapAtoms(
        molecule,
        (atom, node) ->
            centres.isStereocenter(node) && !isInSmallRing(container.getAtom(node))
                ? atom.with(atom.detail().with(Stereo.UNRECORDED))
                : atom);
  }

  /** Of an atom of a double bond, which then has no choice. */
  private static boolean isInSmallRing(IAtom atom) {
    for (IBond bond : atom.bonds()) {
      if (bond.isInRing() && bond.getOrder() == IBond.Order.DOUBLE && isInSmallRing(bond)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a ring too small for a trans bond holds it. CDK's sizes err beside a smaller ring. */
  static boolean isInSmallRing(IBond bond) {
    Set<IAtom> reached = new HashSet<>(Set.of(bond.getBegin()));
    for (int size = 2; size < AtomDetails.SMALLEST_TRANS_RING; size++) {
      for (IAtom atom : List.copyOf(reached)) {
        for (IBond next : atom.bonds()) {
          if (!next.equals(bond)) {
            reached.add(next.getOther(atom));
          }
        }
      }
    }
    return reached.contains(bond.getEnd());
  }
}
