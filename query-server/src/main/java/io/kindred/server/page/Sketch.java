package io.kindred.server.page;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.json.JsonText;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.Stereo;
import io.kindred.storage.graph.chem.CdkMolecules;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.vecmath.Point2d;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.layout.StructureDiagramGenerator;

/** A molecule laid out for the page's drawing pad, which holds elements, charges and bonds. */
final class Sketch {
  /** The pad's pixels for a bond, which CDK lays out 1.5 long. */
  private static final double SCALE = 56 / 1.5;

  private Sketch() {}

  /**
   * The {@code nodes} and {@code edges} as the pad keeps them, and what it cannot keep as {@code
   * lost}.
   */
  static Object of(Graph graph) {
    if (!Molecules.isMolecule(graph) || graph.nodeCount() > MoleculePicture.MOST_ATOMS) {
      throw new InvalidRequestException(
          "the pad starts only from a molecule of up to " + MoleculePicture.MOST_ATOMS + " atoms");
    }
    IAtomContainer molecule = CdkMolecules.toContainer(graph);
    boolean alternating = CdkMolecules.kekulize(molecule);
    try {
      new StructureDiagramGenerator().generateCoordinates(molecule);
    } catch (CDKException | RuntimeException e) {
      throw new KindredException("the molecule cannot be laid out: " + e.getMessage(), e);
    }
    Set<String> lost = new LinkedHashSet<>();
    Molecules.pattern(graph).ifPresent(pattern -> lost.add("query features"));
    List<Object> nodes = new ArrayList<>();
    for (int node = 0; node < graph.nodeCount(); node++) {
      Atom atom = Molecules.atom(graph, node);
      Point2d at = molecule.getAtom(node).getPoint2d();
      String label = graph.nodeLabel(node) + charge(atom.charge());
      nodes.add(List.of(label, Math.round(SCALE * at.x), Math.round(-SCALE * at.y)));
      if (atom.detail().stereo() != Stereo.NONE) {
        lost.add("stereo");
      }
      if (atom.isotope() != 0 || atom.writtenHydrogens() + atom.detail().deuterium() > 0) {
        lost.add("isotopes and drawn hydrogens");
      }
    }
    List<Object> edges = new ArrayList<>();
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      String label = graph.edgeLabel(edge);
      if (alternating && label.equals(Atom.AROMATIC_BOND)) {
        label = molecule.getBond(edge).getOrder().numeric().toString();
      } else if (!List.of("1", "2", "3", Atom.AROMATIC_BOND).contains(label)) {
        lost.add("unusual bonds");
        label = "1";
      }
      edges.add(List.of(graph.source(edge), graph.target(edge), label));
    }
    return JsonText.object("nodes", nodes, "edges", edges, "lost", List.copyOf(lost));
  }

  private static String charge(int charge) {
    return (charge < 0 ? "-" : "+").repeat(Math.abs(charge));
  }
}
