package io.kindred.server.page;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.chem.CdkMolecules;
import io.kindred.storage.graph.chem.CdkStereo;
import io.kindred.storage.graph.query.Bounds;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.QueryPattern;
import java.awt.Color;
import java.awt.Font;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openscience.cdk.depict.Depiction;
import org.openscience.cdk.depict.DepictionGenerator;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.layout.StructureDiagramGenerator;
import org.openscience.cdk.renderer.generators.standard.StandardGenerator;
import org.openscience.cdk.silent.PseudoAtom;

/**
 * A molecule laid out by CDK, to be drawn as SVG.
 *
 * <p>The SVG holds only shapes, never a user's text. Its colours are CSS variables, so that one
 * picture suits the light page and the dark.
 */
final class MoleculePicture {
  /** Above this, layout is slow and the picture unreadable. */
  static final int MOST_ATOMS = 300;

  private static final int MOST_LISTED = 5;

  /** CDK draws the variable at index i in the stand-in colour #0000i. */
  private static final List<String> VARIABLES =
      List.of(
          "ink",
          "nitrogen",
          "oxygen",
          "sulfur",
          "halogen",
          "matched",
          "added",
          "changed",
          "removed",
          "alike-most",
          "alike-much",
          "alike-some");

  private static final Pattern STAND_IN = Pattern.compile("#00000([0-9A-Fa-f])");

  static {
    // CDK outlines letters through AWT, which must not look for a screen.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  private final IAtomContainer molecule;
  private final boolean hasBondOrders;
  private final BitSet open;

  MoleculePicture(Graph graph) throws CDKException {
    molecule = CdkMolecules.toContainer(graph);
    hasBondOrders = CdkMolecules.kekulize(molecule);
    Molecules.pattern(graph).ifPresent(pattern -> nameChoices(graph, pattern));
    CdkStereo.addDetails(graph, molecule);
    open = new BitSet();
    IntStream.range(0, graph.edgeCount())
        .filter(edge -> graph.edgeLabel(edge).isEmpty())
        .forEach(open::set);
    new StructureDiagramGenerator().generateCoordinates(molecule);
    styleBonds();
  }

  /** Labels each atom that admits only a few elements, or all but a few. */
  private void nameChoices(Graph graph, QueryPattern pattern) {
    for (int node = 0; node < graph.nodeCount(); node++) {
      String label =
          graph.nodeLabel(node).isEmpty() ? choices(pattern.atoms().get(node).condition()) : "";
      if (!label.isEmpty()) {
        IAtom named = new PseudoAtom(label);
        named.setImplicitHydrogenCount(0);
        molecule.setAtom(node, named);
      }
    }
  }

  static String choices(Condition condition) {
    List<String> admitted = new ArrayList<>();
    List<String> excluded = new ArrayList<>();
    for (int element = IAtom.He; element <= IAtom.Og; element++) {
      boolean may = condition.mayHold(new Bounds().set(Fact.ELEMENT, element));
      (may ? admitted : excluded).add(CommonLabels.symbol(element));
    }
    if (admitted.equals(List.of("F", "Cl", "Br", "I", "At"))) {
      return "X";
    }
    List<String> fewer = admitted.size() < excluded.size() ? admitted : excluded;
    return fewer.isEmpty() || fewer.size() > MOST_LISTED
        ? ""
        : (admitted.size() < excluded.size() ? "[" : "![") + String.join(",", fewer) + "]";
  }

  /** Also straightens wavy bonds: that no stereo is stated does not mean that it is unknown. */
  private void styleBonds() {
    for (IBond bond : molecule.bonds()) {
      if (open.get(bond.getIndex()) || (bond.isAromatic() && !bond.isInRing())) {
        bond.setDisplay(IBond.Display.Dash);
      } else if (bond.getDisplay() == IBond.Display.Wavy
          || bond.getDisplay() == IBond.Display.Crossed) {
        bond.setDisplay(IBond.Display.Solid);
      }
    }
  }

  /** Turns this molecule to lie as the query does, given its atom for each of the query's. */
  void turnLike(MoleculePicture query, int[] mapping) {
    if (Pose.match(molecule, query.molecule, mapping)) {
      // A mirrored layout shows the same molecule from behind.
      molecule.bonds().forEach(bond -> bond.setDisplay(fromBehind(bond.getDisplay())));
    }
  }

  private static IBond.Display fromBehind(IBond.Display display) {
    return switch (display) {
      case WedgeBegin -> IBond.Display.WedgedHashBegin;
      case WedgedHashBegin -> IBond.Display.WedgeBegin;
      case WedgeEnd -> IBond.Display.WedgedHashEnd;
      case WedgedHashEnd -> IBond.Display.WedgeEnd;
      default -> display;
    };
  }

  String svg(MarkedGraph marks) throws CDKException {
    DepictionGenerator generator =
        new DepictionGenerator(new Font(Font.SANS_SERIF, Font.PLAIN, 14))
            .withBackgroundColor(new Color(0, 0, 0, 0))
            .withAtomColors(MoleculePicture::colourOf)
            // Not withOuterGlowHighlight, which also fills rings that are only partly marked.
            .withParam(
                StandardGenerator.Highlighting.class, StandardGenerator.HighlightStyle.OuterGlow)
            .withParam(StandardGenerator.OuterGlowWidth.class, 4.5)
            .withParam(StandardGenerator.StrokeRatio.class, 1.05)
            .withParam(StandardGenerator.ForceDelocalisedBondDisplay.class, !hasBondOrders)
            .withMargin(4)
            .withZoom(1.15);
    for (Map.Entry<Integer, Mark> atom : marks.nodes.entrySet()) {
      Color colour = standIn(atom.getValue().toString());
      generator = generator.withHighlight(List.of(molecule.getAtom(atom.getKey())), colour);
    }
    for (Map.Entry<Integer, Mark> bond : marks.edges.entrySet()) {
      Color colour = standIn(bond.getValue().toString());
      generator = generator.withHighlight(List.of(molecule.getBond(bond.getKey())), colour);
    }
    String svg = generator.depict(molecule).toSvgStr(Depiction.UNITS_PX);
    return STAND_IN
        .matcher(svg.substring(svg.indexOf("<svg")))
        .replaceAll(MoleculePicture::variable);
  }

  private static Color colourOf(IAtom atom) {
    return standIn(
        switch (String.valueOf(atom.getSymbol())) {
          case "N" -> "nitrogen";
          case "O" -> "oxygen";
          case "S", "P", "Se" -> "sulfur";
          case "F", "Cl", "Br", "I" -> "halogen";
          default -> "ink";
        });
  }

  private static Color standIn(String variable) {
    return new Color(VARIABLES.indexOf(variable));
  }

  private static String variable(MatchResult standIn) {
    return "var(--" + VARIABLES.get(Integer.parseInt(standIn.group(1), 16)) + ")";
  }
}
