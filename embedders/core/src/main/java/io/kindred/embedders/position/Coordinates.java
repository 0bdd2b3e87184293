package io.kindred.embedders.position;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;

/** Carries coordinates from doubles to the floats of a tensor. */
public final class Coordinates {
  private Coordinates() {}

  /** The rows, one after another. */
  public static float[] flatten(double[][] rows) {
    float[] values = new float[Arrays.stream(rows).mapToInt(row -> row.length).sum()];
    int next = 0;
    for (double[] row : rows) {
      for (double value : row) {
        values[next++] = (float) value;
      }
    }
    return values;
  }

  /** The flattened rows of a batch's graphs, one graph after another. */
  public static float[] concat(List<float[]> graphs) {
    FloatBuffer values =
        FloatBuffer.allocate(graphs.stream().mapToInt(graph -> graph.length).sum());
    graphs.forEach(values::put);
    return values.array();
  }
}
