package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import java.util.stream.IntStream;

/**
 * A layer's balanced values in one of its two orientations.
 *
 * @param taps how many of the kept taps are compared
 */
public record OrientedLayer(SampledLayer layer, float[] values, boolean transposed, int taps) {
  public static OrientedLayer of(SampledLayer layer) {
    return new OrientedLayer(layer, layer.values(), false, layer.keptTaps());
  }

  public OrientedLayer transpose() {
    return new OrientedLayer(layer, values, !transposed, taps);
  }

  OrientedLayer withTaps(int count) {
    return new OrientedLayer(layer, values, transposed, count);
  }

  public KeptNeurons rows() {
    return transposed ? layer.columns() : layer.rows();
  }

  public KeptNeurons columns() {
    return transposed ? layer.rows() : layer.columns();
  }

  /** A copy of these rows; each holds the taps of the first of these columns, then of the next. */
  public float[][] gather(int[] rows, int[] columns) {
    int cell = layer.keptTaps();
    int line = cell * layer.columns().count();
    int rowStep = transposed ? cell : line;
    int columnStep = transposed ? line : cell;
    int[] offsets = new int[columns.length * taps];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = columns[i / taps] * columnStep + i % taps;
    }
    float[][] block = new float[rows.length][offsets.length];
    for (int r = 0; r < rows.length; r++) {
      int start = rows[r] * rowStep;
      float[] row = block[r];
      for (int i = 0; i < offsets.length; i++) {
        row[i] = values[start + offsets[i]];
      }
    }
    return block;
  }

  int[] allRows() {
    return IntStream.range(0, rows().count()).toArray();
  }
}
