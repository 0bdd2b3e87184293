package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import io.kindred.storage.SplitMix64;
import java.util.Arrays;
import java.util.List;

/** A sparse random projection of the weights where they lie. It finds distant, undisguised kin. */
public final class PlaceView {
  private static final int KEY = 1;
  private static final int FEATURES = 2048;
  private static final int PEAKS = 128;

  private PlaceView() {}

  public static RandomFeatures of(List<SampledLayer> layers) {
    float[] features = new float[FEATURES];
    int cells = 0;
    for (SampledLayer layer : layers) {
      cells += project(layer, features);
    }
    return RandomFeatures.of(KEY, Math.min(FEATURES, cells), features, Math.min(PEAKS, cells / 4));
  }

  private static int project(SampledLayer layer, float[] features) {
    KeptNeurons rows = layer.rows();
    KeptNeurons columns = layer.columns();
    // Rows and columns are hashed alike and the longer side is left out, so that neither a
    // transpose nor a grown vocabulary changes the projection.
    long stream = SplitMix64.at(Math.min(rows.length(), columns.length()), layer.origin().taps());
    long[] columnKeys =
        Arrays.stream(columns.indices()).mapToLong(c -> SplitMix64.at(stream, c)).toArray();
    float[] values = layer.values();
    int taps = layer.keptTaps();
    int cells = 0;
    for (int r = 0; r < rows.count(); r++) {
      long rowKey = SplitMix64.at(stream, rows.indices()[r]);
      for (int c = 0; c < columns.count() && rows.has(r, KeptNeurons.PLACED); c++) {
        for (int tap = 0; tap < taps && columns.has(c, KeptNeurons.PLACED); tap++) {
          long hash = SplitMix64.at(rowKey + columnKeys[c], tap);
          float value = values[(r * columns.count() + c) * taps + tap];
          features[(int) (hash & (FEATURES - 1))] += hash < 0 ? -value : value;
          cells++;
        }
      }
    }
    return cells;
  }
}
