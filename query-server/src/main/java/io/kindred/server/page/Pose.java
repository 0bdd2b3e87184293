package io.kindred.server.page;

import java.util.ArrayList;
import java.util.List;
import javax.vecmath.Point2d;
import org.openscience.cdk.geometry.GeometryUtil;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Turns a laid-out molecule to lie like another, so that the eye finds what differs. */
final class Pose {
  /** Turns by multiples of this keep bonds at the angles that chemists draw. */
  private static final double STEP = Math.PI / 6;

  /** The best turn, and how well the molecules then agree. */
  private record Fit(double angle, double agreement) {}

  private Pose() {}

  /**
   * Mirrors and turns the molecule, whose atom for each of the model's is in the mapping. Returns
   * whether it was mirrored.
   */
  static boolean match(IAtomContainer molecule, IAtomContainer model, int[] mapping) {
    List<IAtom> own = new ArrayList<>();
    List<IAtom> theirs = new ArrayList<>();
    for (int atom = 0; atom < mapping.length; atom++) {
      if (mapping[atom] >= 0) {
        own.add(molecule.getAtom(mapping[atom]));
        theirs.add(model.getAtom(atom));
      }
    }
    if (own.size() < 2) {
      return false;
    }
    Fit plain = fit(own, theirs);
    mirror(molecule);
    Fit best = fit(own, theirs);
    boolean mirrored = plain.agreement < best.agreement;
    if (!mirrored) {
      mirror(molecule);
      best = plain;
    }
    GeometryUtil.rotate(molecule, new Point2d(), Math.rint(best.angle / STEP) * STEP);
    return mirrored;
  }

  private static void mirror(IAtomContainer molecule) {
    molecule.atoms().forEach(atom -> atom.getPoint2d().x *= -1);
  }

  /** The least-squares rotation, which in the plane has a closed form. */
  private static Fit fit(List<IAtom> own, List<IAtom> theirs) {
    Point2d ownCentre = GeometryUtil.get2DCenter(own);
    Point2d theirCentre = GeometryUtil.get2DCenter(theirs);
    double dot = 0;
    double cross = 0;
    for (int i = 0; i < own.size(); i++) {
      Point2d from = new Point2d(own.get(i).getPoint2d());
      Point2d to = new Point2d(theirs.get(i).getPoint2d());
      from.sub(ownCentre);
      to.sub(theirCentre);
      dot += from.x * to.x + from.y * to.y;
      cross += from.x * to.y - from.y * to.x;
    }
    return new Fit(Math.atan2(cross, dot), Math.hypot(dot, cross));
  }
}
