package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.sketch.Sketcher;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.util.Arrays;

/** Traces the product of an adapter's factors without forming it: a fold is linear in each. */
final class UpdateTracer {
  private UpdateTracer() {}

  /** The trace of the scaled product, with the digest that is given. */
  static Trace trace(LoraPair pair, long digest, Detail detail) {
    long rows = pair.up().shape()[0];
    long columns = pair.down().shape()[1];
    int period = detail.period();
    float[][] up = new float[(int) Math.min(period, rows)][pair.rank()];
    float[][] upPatch = new float[(int) Math.min(Patch.SIDE, rows)][pair.rank()];
    float[] line = new float[pair.rank()];
    for (long row = 0; row < rows; row++) {
      pair.up().read(row * line.length, line, 0, line.length);
      for (int k = 0; k < line.length; k++) {
        up[(int) (row % period)][k] += line[k];
      }
    }
    for (int r = 0; r < upPatch.length; r++) {
      pair.up().read((Patch.start(rows) + r) * line.length, upPatch[r], 0, line.length);
    }
    float[][] down = new float[pair.rank()][(int) Math.min(period, columns)];
    float[][] downPatch = new float[pair.rank()][(int) Math.min(Patch.SIDE, columns)];
    line = new float[Math.toIntExact(columns)];
    for (int k = 0; k < down.length; k++) {
      pair.down().read(k * columns, line, 0, line.length);
      for (int c = 0; c < line.length; c++) {
        down[k][c % period] += line[c];
      }
      System.arraycopy(line, (int) Patch.start(columns), downPatch[k], 0, downPatch[k].length);
    }
    Precision precision = Precision.of(pair.down().dtype(), downPatch);
    float[][] patch = Matrices.multiply(upPatch, downPatch);
    Arrays.stream(patch).forEach(row -> Matrices.scale(row, (float) pair.scale()));
    Fold fold = Fold.of(period, product(up, down, pair.scale()));
    return new Trace(
        Sketcher.shorten(pair.module()),
        fold.unit() > 0 ? Trace.Role.UPDATE : Trace.Role.BUFFER,
        rows,
        columns,
        1,
        pair.up().dtype(),
        precision,
        digest,
        fold,
        detail.patches() ? Patch.of(patch) : Patch.NONE,
        Trace.Side.BLANK,
        Trace.Side.BLANK);
  }

  private static double[][] product(float[][] up, float[][] down, double scale) {
    float[][] columns = Matrices.transpose(down);
    return Arrays.stream(up)
        .map(row -> Arrays.stream(columns).mapToDouble(c -> scale * Matrices.dot(row, c)).toArray())
        .toArray(double[][]::new);
  }
}
