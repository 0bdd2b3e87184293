package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.sketch.Layer;
import io.kindred.embedders.lineage.sketch.Mixing;
import io.kindred.embedders.lineage.sketch.Side;
import java.util.Arrays;
import java.util.List;

/** A sparse random projection of the weights where they lie. It finds distant, undisguised kin. */
public final class PlaceView {
  private static final int KEY = 1;
  private static final int FEATURES = 2048;
  private static final int PEAKS = 128;

  private PlaceView() {}

  public static View of(List<Layer> layers) {
    float[] features = new float[FEATURES];
    int cells = 0;
    for (Layer layer : layers) {
      cells += project(layer, features);
    }
    return View.of(KEY, Math.min(FEATURES, cells), features, Math.min(PEAKS, cells / 4));
  }

  private static int project(Layer layer, float[] features) {
    Side rows = layer.rows();
    Side columns = layer.columns();
    // Rows and columns are hashed alike and the longer side is left out, so that neither a
    // transpose nor a grown vocabulary changes the projection.
    long stream = Mixing.at(Math.min(rows.length(), columns.length()), layer.origin().taps());
    long[] columnKeys =
        Arrays.stream(columns.indices()).mapToLong(c -> Mixing.at(stream, c)).toArray();
    float[] values = layer.values();
    int taps = layer.keptTaps();
    int cells = 0;
    for (int r = 0; r < rows.count(); r++) {
      long rowKey = Mixing.at(stream, rows.indices()[r]);
      for (int c = 0; c < columns.count() && rows.has(r, Side.PLACED); c++) {
        for (int tap = 0; tap < taps && columns.has(c, Side.PLACED); tap++) {
          long hash = Mixing.at(rowKey + columnKeys[c], tap);
          float value = values[(r * columns.count() + c) * taps + tap];
          features[(int) (hash & (FEATURES - 1))] += hash < 0 ? -value : value;
          cells++;
        }
      }
    }
    return cells;
  }
}
