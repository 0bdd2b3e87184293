package io.kindred.index.smarts;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.match.Decision;
import io.kindred.index.match.Effort;
import io.kindred.index.match.Matcher;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.chem.CdkMolecules;
import java.util.ArrayList;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.BondRef;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.isomorphism.Pattern;
import org.openscience.cdk.isomorphism.matchers.Expr;
import org.openscience.cdk.isomorphism.matchers.QueryAtom;
import org.openscience.cdk.isomorphism.matchers.QueryBond;

/** Matches a SMARTS pattern with CDK, within the effort allowed. Not thread-safe. */
final class SmartsMatcher implements Matcher {
  /** CDK takes about this many of our steps to try an atom. */
  private static final int STEPS_PER_ATOM = 4;

  /** Unwinds CDK's search, which has no other way to stop. */
  private static final class OutOfEffort extends RuntimeException {
    OutOfEffort() {
      super(null, null, false, false);
    }
  }

  /** A query atom that also counts the work. */
  private final class Metered extends QueryAtom {
    Metered(Expr test) {
      super(test);
    }

    @Override
    public boolean matches(IAtom atom) {
      if (!effort.spend(STEPS_PER_ATOM)) {
        throw new OutOfEffort();
      }
      return super.matches(atom);
    }
  }

  private final @Nullable Matcher precheck;
  private final Pattern pattern;
  private Effort effort = new Effort(Deadline.NONE);
  private boolean needsBondOrders;
  private int[] mapping = {};

  SmartsMatcher(IAtomContainer query, @Nullable Matcher precheck) {
    this.precheck = precheck;
    prepare(query);
    pattern = Pattern.findSubstructure(query);
  }

  /** Meters the atoms and drops the stereo marks, in recursive patterns too. */
  private void prepare(IAtomContainer query) {
    query.setStereoElements(new ArrayList<>());
    for (int i = 0; i < query.getAtomCount(); i++) {
      IAtom plain = query.getAtom(i);
      IAtom metered = new Metered(withoutStereo(DefinitePart.expression(plain)));
      metered.addProperties(plain.getProperties());
      query.setAtom(i, metered);
    }
    for (IBond bond : query.bonds()) {
      withoutStereo(((QueryBond) BondRef.deref(bond)).getExpression());
    }
  }

  private Expr withoutStereo(Expr expression) {
    switch (expression.type()) {
      case STEREOCHEMISTRY -> expression.setPrimitive(Expr.Type.TRUE);
      case RECURSIVE -> prepare(expression.subquery());
      case VALENCE, UNSATURATED, INSATURATION, HYBRIDISATION_NUMBER, ORDER ->
          needsBondOrders = true;
      default ->
          Stream.of(expression.left(), expression.right())
              .filter(Objects::nonNull)
              .forEach(this::withoutStereo);
    }
    return expression;
  }

  @Override
  public Decision test(byte[] stored, int offset, Effort effort) {
    Decision possible = precheck == null ? Decision.YES : precheck.test(stored, offset, effort);
    if (possible != Decision.YES) {
      return possible;
    }
    IAtomContainer molecule = CdkMolecules.toContainer(GraphCodec.decode(stored, offset));
    Cycles.markRingAtomsAndBonds(molecule);
    if (needsBondOrders) {
      CdkMolecules.kekulize(molecule);
    }
    this.effort = effort;
    try {
      mapping = pattern.match(molecule);
      return mapping.length > 0 ? Decision.YES : Decision.NO;
    } catch (OutOfEffort e) {
      return Decision.UNDECIDED;
    }
  }

  @Override
  public int[] mapping() {
    return mapping.clone();
  }
}
