package io.kindred.embedders.wskan;

import io.kindred.embedders.kan.NumberTables;
import java.util.Arrays;
import java.util.List;

/**
 * The root mean square of each channel in each layer of the training KANs. Dividing by it brings a
 * wide layer's small functions and a narrow layer's large ones to one scale.
 *
 * @param values layer by layer, one for each channel
 */
public record FeatureScales(float[] values) {
  /** Below this a channel is unused, and holds only the refit's rounding errors. */
  private static final double UNUSED = 1e-6;

  public static FeatureScales of(List<KanGraph> graphs) {
    int channels = graphs.get(0).channels();
    double[] squares = new double[graphs.get(0).depth() * channels];
    for (KanGraph graph : graphs) {
      for (int l = 0; l < graph.depth(); l++) {
        int from = graph.firstEdge(l);
        int to = graph.firstEdge(l + 1);
        for (int at = from * channels; at < to * channels; at++) {
          double value = graph.features()[at];
          squares[l * channels + at % channels] += value * value / (to - from) / graphs.size();
        }
      }
    }
    return new FeatureScales(
        NumberTables.floats(
            Arrays.stream(squares).map(Math::sqrt).map(s -> s < UNUSED ? 1 : s).toArray()));
  }

  public KanGraph apply(KanGraph graph) {
    int channels = graph.channels();
    float[] scaled = graph.features().clone();
    for (int l = 0; l < graph.depth(); l++) {
      int end = graph.firstEdge(l + 1) * channels;
      for (int at = graph.firstEdge(l) * channels; at < end; at++) {
        scaled[at] /= values[l * channels + at % channels];
      }
    }
    return new KanGraph(graph.widths(), scaled, graph.biases());
  }
}
