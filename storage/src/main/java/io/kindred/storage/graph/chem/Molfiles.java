package io.kindred.storage.graph.chem;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.io.StringReader;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.interfaces.IPseudoAtom;
import org.openscience.cdk.io.ISimpleChemObjectReader;
import org.openscience.cdk.io.MDLV2000Reader;
import org.openscience.cdk.io.MDLV3000Reader;
import org.openscience.cdk.silent.SilentChemObjectBuilder;

/** Reads the connection tables of MDL molfiles with CDK. Thread-safe. */
public final class Molfiles {
  private static final String LOG_LEVEL = "cdk.logging.level";

  private static final Pattern ANY_ATOM =
      Pattern.compile("[*L]|[AQXM]H?|R[\\d#]*|Pol|Mod|(NOT)?\\[.*]");

  private static final int MOST_DOUBTFUL_ATOMS = 10;

  static {
    // CDK's readers otherwise print their remarks on standard error.
    if (System.getProperty(LOG_LEVEL) == null) {
      System.setProperty(LOG_LEVEL, "fatal");
    }
  }

  private Molfiles() {}

  /**
   * The molecule in the lines from the counts line to {@code M END}. Query atoms and bonds, which
   * stand for several elements or orders, get the empty label.
   *
   * @throws InputException if the table is faulty
   */
  public static Molecule read(List<String> table, String place) {
    return read(table, place, false);
  }

  /**
   * As {@link #read}, with the pattern of the table's query features.
   *
   * @throws InputException also if it has features that no search honours
   */
  public static Molecule readQuery(List<String> table, String place) {
    return read(table, place, true);
  }

  private static Molecule read(List<String> table, String place, boolean query) {
    try {
      MolfileFeatures features = new MolfileFeatures();
      IAtomContainer container = parse(table, features);
      requireAtoms(container);
      features.openBonds.stream().forEach(i -> container.getBond(i).setOrder(IBond.Order.UNSET));
      Structure structure = perceive(container);
      structure.marks.addAll(stereo(table, container, structure));
      structure = structure.with(features.loose);
      if (!query) {
        return Molecule.of(structure);
      }
      QueryFeatures demands = new QueryFeatures(structure);
      features.addTo(demands);
      return Molecule.of(structure).asQuery(demands);
    } catch (UnsupportedFeature e) {
      throw new InputException(place, String.valueOf(e.getMessage()), e);
    } catch (CDKException | IOException e) {
      String reason =
          String.valueOf(e.getMessage())
              .lines()
              .findFirst()
              .orElse("")
              .strip()
              .replaceFirst("^Error while parsing line \\d+: .* -> ", "");
      throw new InputException(place, "the molecule cannot be read: " + reason, e);
    } catch (RuntimeException | StackOverflowError e) {
      throw new InputException(place, "the molecule's atom and bond lines are faulty", e);
    }
  }

  /** CDK finds no stereo in a table with aromatic bonds, so it gets one with alternating bonds. */
  private static List<StereoMark> stereo(
      List<String> table, IAtomContainer read, Structure structure)
      throws CDKException, IOException {
    if (IntStream.range(0, read.getBondCount())
        .noneMatch(bond -> read.getBond(bond).isAromatic())) {
      return CdkStereo.marks(read);
    }
    IAtomContainer alternating = CdkMolecules.toContainer(structure);
    CdkMolecules.kekulize(alternating);
    int[] orders = CdkMolecules.toStructure(alternating).orders;
    return CdkStereo.marks(parse(table, new MolfileFeatures(orders)));
  }

  private static void requireAtoms(IAtomContainer container) throws CDKException {
    if (container.getAtomCount() == 0) {
      throw new CDKException("it has no atoms");
    }
    for (IAtom atom : container.atoms()) {
      if (atom instanceof IPseudoAtom named && !ANY_ATOM.matcher(named.getLabel()).matches()) {
        throw new CDKException(Words.quote(named.getLabel()) + " is not an element");
      }
    }
  }

  private static IAtomContainer parse(List<String> table, MolfileFeatures features)
      throws CDKException, IOException {
    StringReader text = new StringReader(ConnectionTables.checked(table, features));
    try (ISimpleChemObjectReader reader =
        ConnectionTables.isV3000(table) ? new MDLV3000Reader(text) : new MDLV2000Reader(text)) {
      return reader.read(SilentChemObjectBuilder.getInstance().newAtomContainer());
    }
  }

  private static Structure perceive(IAtomContainer read) {
    Structure structure = CdkMolecules.toStructure(read);
    Cycles.markRingAtomsAndBonds(read);
    for (int atom = 0; atom < read.getAtomCount(); atom++) {
      if (read.getAtom(atom).getImplicitHydrogenCount() == null) {
        structure.implicitHydrogens[atom] = guessHydrogens(read.getAtom(atom), read);
      }
    }
    Spellings.unify(structure);
    IAtomContainer container = CdkMolecules.toContainer(structure);
    if (!CdkMolecules.kekulize(container)) {
      container = withPyrroleHydrogens(structure);
    }
    if (container == null) {
      return structure;
    }
    CdkMolecules.normalise(container);
    Structure perceived = CdkMolecules.toStructure(container);
    for (int bond = 0; bond < structure.orders.length; bond++) {
      // A bond without an order stays as written: the orders given to it rest on guessed hydrogens.
      if (structure.orders[bond] == Structure.ANY_ORDER) {
        perceived.orders[bond] = Structure.ANY_ORDER;
        perceived.aromatic[bond] = structure.aromatic[bond];
      }
    }
    return perceived;
  }

  /** Aromatic and query bonds have no order, so CDK leaves their atoms' hydrogens unknown. */
  private static int guessHydrogens(IAtom atom, IAtomContainer container) {
    int valence = 0;
    boolean aromatic = false;
    for (IBond bond : container.getConnectedBondsList(atom)) {
      aromatic |= bond.isAromatic();
      valence += bond.getOrder() == null ? 1 : Math.max(1, bond.getOrder().numeric());
    }
    int element = CdkMolecules.orZero(atom.getAtomicNumber());
    int charge = CdkMolecules.orZero(atom.getFormalCharge());
    if (!aromatic || (element != IAtom.C && (element != IAtom.N || charge != 1))) {
      return 0;
    }
    // The charged carbon of cyclopentadienide has a hydrogen, and that of phenyllithium has none.
    boolean bare = element == IAtom.C && charge != 0 && Cycles.smallRingSize(atom, 7) % 2 == 0;
    return Math.max(0, (bare ? 2 : 3) - valence);
  }

  /**
   * Aromatic bonds do not tell pyrrole's N from pyridine's. Takes as few hydrogens as will do, and
   * those of five-membered rings first.
   */
  private static @Nullable IAtomContainer withPyrroleHydrogens(Structure structure) {
    IAtomContainer bare = CdkMolecules.toContainer(structure);
    Cycles.markRingAtomsAndBonds(bare);
    List<Integer> doubtful =
        IntStream.range(0, structure.symbols.length)
            .filter(atom -> structure.symbols[atom].equals("N"))
            .filter(atom -> structure.implicitHydrogens[atom] == 0)
            .filter(
                atom -> bare.getAtom(atom).isAromatic() && bare.getAtom(atom).getBondCount() == 2)
            .boxed()
            .sorted(Comparator.comparing(atom -> Cycles.smallRingSize(bare.getAtom(atom), 5) != 5))
            .limit(MOST_DOUBTFUL_ATOMS)
            .toList();
    List<Integer> choices =
        IntStream.range(1, 1 << doubtful.size())
            .boxed()
            .sorted(Comparator.comparingInt(Integer::bitCount))
            .toList();
    for (int chosen : choices) {
      for (int i = 0; i < doubtful.size(); i++) {
        structure.implicitHydrogens[doubtful.get(i)] = (chosen >>> i) & 1;
      }
      IAtomContainer container = CdkMolecules.toContainer(structure);
      if (CdkMolecules.kekulize(container)) {
        return container;
      }
    }
    doubtful.forEach(atom -> structure.implicitHydrogens[atom] = 0);
    return null;
  }
}
