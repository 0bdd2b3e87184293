package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.regex.Pattern;

/** Decides whether rounding explains the difference between two tensors that lie in place. */
final class Rounding {
  /** Schemes that move weights to make up for rounding, or round several together. */
  private static final Pattern CALIBRATED = Pattern.compile(".*(gptq|awq|_ct|iq\\d).*");

  /** Half precision keeps nothing smaller. */
  private static final double SMALLEST = 6e-8;

  /** Two or three bits lose more than the tolerance, but never more than this. */
  private static final double MOST_LOST = 0.5;

  private Rounding() {}

  /** The distance, relative to a tensor's norm, up to which a copy at this precision may stray. */
  static double tolerance(Precision precision, long size) {
    return switch (precision) {
      case DOUBLE, SINGLE -> 3e-4;
      case HALF -> 1e-3;
      case BFLOAT -> size < 4096 ? 5e-3 : 3e-3;
      case EIGHT_BITS -> 0.063;
      case FEWER_BITS -> 0.2;
    };
  }

  /**
   * Judges two tensors of one shape whose digests differ.
   *
   * @param gap the norm of their difference
   * @param norm the larger of their norms
   * @param cosine between the two
   */
  static Sameness judge(Trace ours, Trace theirs, double gap, double norm, double cosine) {
    Precision coarser = ours.precision().coarser(theirs.precision());
    double tolerance = tolerance(coarser, ours.size());
    if (ours.role() == Trace.Role.UPDATE) {
      // Many factors give one product, and both were rounded.
      return gap <= 2 * tolerance * norm ? Sameness.SAME : Sameness.CHANGED;
    }
    PatchPair patches = new PatchPair(ours.patch(), theirs.patch());
    boolean storedAlike =
        ours.precision() == theirs.precision() && ours.dtype().equals(theirs.dtype());
    if (!storedAlike && gap <= SMALLEST * Math.sqrt((double) ours.size())) {
      return Sameness.SAME;
    }
    if (gap > tolerance * norm && patches.differOnlyByZeros()) {
      return Sameness.PRUNED;
    }
    if (storedAlike) {
      // Rounding twice in one way gives the same values, and these differ.
      return Sameness.CHANGED;
    }
    if (!coarser.quantised()) {
      // Cutting digits off turns a tensor no more than rounding does, but also shrinks it.
      boolean truncated = gap <= 2 * tolerance * norm && Link.distanceAt(cosine) <= tolerance;
      return gap <= tolerance * norm || truncated ? Sameness.SAME : Sameness.CHANGED;
    }
    return judgeQuantised(ours, theirs, patches, gap / norm, tolerance);
  }

  /**
   * Rounding to the nearest level never turns the order of two values of one group, while a
   * fine-tune far slighter than the rounding soon does.
   */
  private static Sameness judgeQuantised(
      Trace ours, Trace theirs, PatchPair patches, double distance, double tolerance) {
    boolean ordered = patches.keepOrder();
    boolean sparse = Math.abs(patches.excessOfZeros()) > 0.45;
    double shown = ordered && !sparse ? Math.min(MOST_LOST, 1.5 * patches.distance()) : 0;
    if (distance > Math.max(tolerance, shown)) {
      return Sameness.CHANGED;
    }
    if (ordered) {
      boolean bothCoarse = ours.precision() == theirs.precision();
      boolean unseen = patches.isEmpty() && !ours.isVector();
      return bothCoarse || unseen ? Sameness.WITHIN_ROUNDING : Sameness.SAME;
    }
    // Groups that run on from row to row may end inside the patch.
    boolean straddled = ours.rows() % 16 != 0 && ours.columns() % 16 != 0;
    return straddled || isCalibrated(ours) || isCalibrated(theirs)
        ? Sameness.WITHIN_ROUNDING
        : Sameness.CHANGED;
  }

  static boolean isCalibrated(Trace trace) {
    return CALIBRATED.matcher(trace.dtype()).matches();
  }

  /** What a match within the tolerance amounts to, where no patch can confirm it. */
  static Sameness unconfirmed(Precision coarser) {
    return coarser.quantised() ? Sameness.WITHIN_ROUNDING : Sameness.SAME;
  }
}
