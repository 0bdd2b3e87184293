package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Layout;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.StoredTensor;

/**
 * One pass over a tensor that folds it, measures its neurons' norms and gathers the weights of the
 * neurons whose angles are kept. A kernel's taps are added up with fixed random weights.
 */
final class FoldingPass {
  /** Columns are taken this many at a time, so that the partial sums stay in the cache. */
  private static final int STRIP = 1 << 13;

  /** A longer side has neither norms nor angles, which would take too much memory. */
  private static final int LONGEST_SIDE = 1 << 19;

  private static final int SHORTEST_ANGLED_SIDE = 32;
  private static final long TAP_STREAM = 0x666F6C64L;

  private final StoredTensor tensor;
  private final Layout layout;
  private final int period;

  /** Brings the values near 1, so that sums of squares neither overflow nor vanish. */
  private final float gain;

  /** The stored values for each row and tap, or for each row if its taps lie within it. */
  private final long lineLength;

  private final int tapsInLine;
  private final float[] tapWeights;
  private final double[][] sums;
  private final float[] rowSquares;
  private final float[] columnSquares;
  private final int[] rowPlaces;
  private final int[] columnPlaces;
  private final float[][] keptRows;
  private final float[][] keptColumns;

  FoldingPass(StoredTensor tensor, Layout layout, double meanSize, Detail detail) {
    this.tensor = tensor;
    this.layout = layout;
    period = layout.isVector() ? Detail.VECTOR_PERIOD : detail.period();
    gain = (float) Math.min(1e37, 1 / meanSize);
    tapsInLine = layout.tapsFirst() ? 1 : layout.taps();
    lineLength = layout.columns() * tapsInLine;
    tapWeights = tapWeights(layout.taps());
    sums =
        new double[(int) Math.min(period, layout.rows())][(int) Math.min(period, layout.columns())];
    boolean bounded = Math.max(layout.rows(), layout.columns()) <= LONGEST_SIDE;
    boolean norms = bounded && detail.extremes() && (layout.isVector() || !detail.balanced());
    rowSquares = new float[norms ? (int) layout.rows() : 0];
    columnSquares = new float[norms ? (int) layout.columns() : 0];
    boolean wide = Math.min(layout.rows(), layout.columns()) >= SHORTEST_ANGLED_SIDE;
    int neurons = bounded && wide && layout.taps() == 1 ? detail.neurons() : 0;
    rowPlaces = Angles.places((int) layout.rows(), neurons);
    columnPlaces = Angles.places((int) layout.columns(), neurons);
    keptRows = new float[neurons][neurons == 0 ? 0 : (int) layout.columns()];
    keptColumns = new float[neurons][neurons == 0 ? 0 : (int) layout.rows()];
    for (long from = 0; from < lineLength; from += STRIP) {
      addStrip(from, (int) Math.min(STRIP, lineLength - from));
    }
  }

  private static float[] tapWeights(int taps) {
    float[] weights = new float[taps];
    for (int tap = 0; tap < taps; tap++) {
      // Sizes differ, or a change that is the same at all taps could cancel.
      float bell = SplitMix64.bell(SplitMix64.at(TAP_STREAM, tap));
      weights[tap] = taps == 1 ? 1 : Math.copySign(0.75f, bell) + bell / 3;
    }
    return weights;
  }

  private void addStrip(long from, int width) {
    long lines = layout.size() / lineLength;
    int band = width == lineLength ? (int) Math.min(lines, STRIP / width) : 1;
    float[] stored = new float[band * width];
    float[] line = band == 1 ? stored : new float[width];
    float[][] partial = new float[sums.length][width];
    float[] squares = new float[width];
    for (long at = 0; at < lines; at += band) {
      int count = (int) Math.min(band, lines - at);
      tensor.read(at * lineLength + from, stored, 0, count * width);
      for (int i = 0; i < count; i++) {
        if (band > 1) {
          System.arraycopy(stored, i * width, line, 0, width);
        }
        long row = (at + i) % layout.rows();
        float weight = layout.tapsFirst() ? tapWeights[(int) ((at + i) / layout.rows())] : 1;
        addLine(line, weight, partial[(int) (row & (period - 1))]);
        gather(line, row, from);
        if (rowSquares.length > 0) {
          rowSquares[(int) row] += (float) squareInto(line, squares);
        }
      }
    }
    for (int i = 0; i < width; i++) {
      long column = (from + i) / tapsInLine;
      double weight = tapsInLine > 1 ? tapWeights[(int) ((from + i) % tapsInLine)] : 1;
      for (int r = 0; r < sums.length; r++) {
        sums[r][(int) (column & (period - 1))] += weight * partial[r][i] / gain;
      }
      if (columnSquares.length > 0) {
        columnSquares[(int) column] += squares[i];
      }
    }
  }

  private void addLine(float[] line, float weight, float[] partial) {
    float factor = gain;
    for (int i = 0; i < line.length; i++) {
      line[i] *= factor;
      partial[i] += weight * line[i];
    }
  }

  private void gather(float[] line, long row, long from) {
    for (int k = 0; k < rowPlaces.length; k++) {
      if (rowPlaces[k] == row) {
        System.arraycopy(line, 0, keptRows[k], (int) from, line.length);
      }
      long column = columnPlaces[k] - from;
      if (column >= 0 && column < line.length) {
        keptColumns[k][(int) row] = line[(int) column];
      }
    }
  }

  private static double squareInto(float[] line, float[] totals) {
    for (int i = 0; i < line.length; i++) {
      line[i] *= line[i];
      totals[i] += line[i];
    }
    return Matrices.sum(line);
  }

  Fold fold() {
    return Fold.of(period, sums);
  }

  Trace.Side rowSide() {
    return new Trace.Side(Angles.between(keptRows), norms(rowSquares));
  }

  Trace.Side columnSide() {
    return new Trace.Side(Angles.between(keptColumns), norms(columnSquares));
  }

  private Extremes norms(float[] squares) {
    float[] norms = new float[squares.length];
    for (int i = 0; i < norms.length; i++) {
      norms[i] = (float) (Math.sqrt(squares[i]) / gain);
    }
    return Extremes.of(norms);
  }
}
