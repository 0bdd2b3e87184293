package io.kindred.storage.graph.chem;

import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.interfaces.IStereoElement;
import org.openscience.cdk.io.MDLV2000Writer;
import org.openscience.cdk.io.MDLV3000Writer;
import org.openscience.cdk.layout.StructureDiagramGenerator;

/** Writes a molecule as a molfile, with a layout by CDK and wedges for its stereo. Thread-safe. */
public final class MolfileWriter {
  /** V2000 has three digits for its counts. */
  private static final int MOST_IN_V2000 = 999;

  private static final String V30 = "M  V30 ";

  private MolfileWriter() {}

  /**
   * The lines up to {@code M END}: V2000, unless enhanced stereo, dative bonds or the size need
   * V3000.
   *
   * @throws KindredException if it cannot be written
   */
  public static String write(Graph molecule, String title) {
    try {
      IAtomContainer container = CdkMolecules.toContainer(molecule);
      if (!CdkMolecules.kekulize(container)) {
        throw new CDKException("its aromatic atoms allow no alternating bonds");
      }
      CdkStereo.addDetails(molecule, container);
      List<IBond> loose = new ArrayList<>();
      container.bonds().forEach(loose::add);
      loose.removeIf(bond -> !CdkMolecules.isLoose(bond));
      List<String> looseLines = looseLines(loose, container.getBondCount() - loose.size());
      new StructureDiagramGenerator().generateCoordinates(container);
      loose.forEach(container::removeBond);
      crossOpenRingBonds(molecule, container);
      boolean grouped = false;
      for (IStereoElement<?, ?> element : container.stereoElements()) {
        grouped |= element.getGroupInfo() != 0;
      }
      boolean large = Math.max(container.getAtomCount(), container.getBondCount()) > MOST_IN_V2000;
      StringWriter text = new StringWriter();
      try (var writer =
          grouped || large || !loose.isEmpty()
              ? new MDLV3000Writer(text)
              : new MDLV2000Writer(text)) {
        writer.write(container);
      }
      List<String> lines = new ArrayList<>(text.toString().lines().toList());
      // CDK's header has the time in it.
      lines.set(0, title);
      lines.set(1, "  Kindred           2D");
      addBonds(lines, looseLines, container);
      return String.join("\n", lines) + "\n";
    } catch (CDKException | IOException | RuntimeException | StackOverflowError e) {
      throw new KindredException("the graph cannot be written as a molfile: " + e.getMessage(), e);
    }
  }

  /** A drawing would give these a geometry. CDK's layout marks only those outside rings as open. */
  private static void crossOpenRingBonds(Graph molecule, IAtomContainer container) {
    Cycles.markRingAtomsAndBonds(container);
    for (IBond bond : container.bonds()) {
      if (bond.isInRing()
          && !bond.isAromatic()
          && bond.getOrder() == IBond.Order.DOUBLE
          && !Molecules.atom(molecule, bond.getBegin().getIndex()).detail().stereo().isDoubleBond()
          && !CdkStereo.isInSmallRing(bond)) {
        bond.setDisplay(IBond.Display.Crossed);
      }
    }
  }

  /** CDK writes neither dative nor zero-order bonds. */
  private static List<String> looseLines(List<IBond> loose, int earlier) {
    List<String> lines = new ArrayList<>();
    for (IBond bond : loose) {
      boolean backwards = bond.getDisplay() == IBond.Display.ArrowBeg;
      lines.add(
          "%s%d %d %d %d"
              .formatted(
                  V30,
                  earlier + lines.size() + 1,
                  bond.getDisplay() == IBond.Display.Dot ? 10 : 9,
                  bond.getAtom(backwards ? 1 : 0).getIndex() + 1,
                  bond.getAtom(backwards ? 0 : 1).getIndex() + 1));
    }
    return lines;
  }

  private static void addBonds(List<String> lines, List<String> bonds, IAtomContainer container) {
    if (bonds.isEmpty()) {
      return;
    }
    if (!lines.contains(V30 + "END BOND")) {
      int after = lines.indexOf(V30 + "END ATOM") + 1;
      lines.addAll(after, List.of(V30 + "BEGIN BOND", V30 + "END BOND"));
    }
    lines.addAll(lines.indexOf(V30 + "END BOND"), bonds);
    int count = container.getBondCount() + bonds.size();
    lines.replaceAll(line -> line.replaceFirst("^(M  V30 COUNTS \\d+) \\d+", "$1 " + count));
  }
}
