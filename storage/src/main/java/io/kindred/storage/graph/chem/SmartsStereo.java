package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Stereo;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.Set;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.interfaces.IStereoElement;
import org.openscience.cdk.isomorphism.matchers.Expr;

/** Reads the stereo of a pattern that CDK parsed. */
final class SmartsStereo {
  private SmartsStereo() {}

  static void read(
      IAtomContainer parsed, Structure structure, QueryFeatures features, Set<String> warnings) {
    for (IStereoElement<?, ?> element : parsed.stereoElements()) {
      boolean centre = element.getConfigClass() == IStereoElement.Tetrahedral;
      if (!centre && element.getConfigClass() != IStereoElement.CisTrans) {
        warnings.add(QueryFeatures.OTHER_STEREO);
        continue;
      }
      Expr expression =
          centre
              ? SmartsPatterns.expression((IAtom) element.getFocus())
              : SmartsPatterns.expression((IBond) element.getFocus());
      // CDK's first configuration is anticlockwise or opposite, and its second the other.
      int allowed =
          (mayHold(expression, 1, true) ? QueryPattern.AS_WRITTEN : 0)
              | (mayHold(expression, 2, true) ? QueryPattern.FLIPPED : 0)
              | (mayHold(expression, 0, true) ? QueryPattern.UNSPECIFIED : 0);
      int[] atoms = CdkStereo.atomsOf(element);
      structure.marks.add(
          new StereoMark(centre ? Stereo.ANTICLOCKWISE : Stereo.OPPOSITE, atoms, 0));
      features.setArrangements(atoms[0], allowed);
      if (!centre) {
        features.setArrangements(atoms[1], allowed);
        structure.orders[((IBond) element.getFocus()).getIndex()] = 2;
      }
    }
  }

  /** With this configuration, and with every other test giving {@code others}. */
  private static boolean mayHold(Expr test, int configuration, boolean others) {
    return switch (test.type()) {
      case STEREOCHEMISTRY -> (test.value() & IStereoElement.CFG_MASK) == configuration;
      case AND ->
          mayHold(test.left(), configuration, others)
              && mayHold(test.right(), configuration, others);
      case OR ->
          mayHold(test.left(), configuration, others)
              || mayHold(test.right(), configuration, others);
      case NOT -> !mayHold(test.left(), configuration, !others);
      default -> others;
    };
  }
}
