package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanLayer;
import io.kindred.embedders.kan.NumberTables;

/**
 * Scores a neuron by the smaller of its largest incoming and its largest outgoing edge, where an
 * edge's size is its mean absolute value. So it passes a threshold only if both sides do.
 */
final class MagnitudeScorer implements NeuronScorer {
  @Override
  public double[] scores(Kan kan, int depth, Examples examples) {
    KanLayer feeding = kan.layer(depth - 1);
    double[][] before = kan.activations(depth - 1, examples.inputs());
    double[][] incoming = sizes(feeding, before);
    double[][] outgoing = sizes(kan.layer(depth), feeding.apply(before));
    double[] scores = new double[kan.width(depth)];
    for (int n = 0; n < scores.length; n++) {
      double in =
          feeding.sumsOf(n).mapToDouble(j -> max(NumberTables.column(incoming, j))).max().orElse(0);
      scores[n] = Math.min(in, max(outgoing[n]));
    }
    return scores;
  }

  private static double[][] sizes(KanLayer layer, double[][] rows) {
    double[][] sizes = new double[layer.inputs()][layer.sums()];
    for (int i = 0; i < sizes.length; i++) {
      for (double[] values : layer.edgeValues(i, NumberTables.column(rows, i))) {
        for (int j = 0; j < values.length; j++) {
          sizes[i][j] += Math.abs(values[j]) / rows.length;
        }
      }
    }
    return sizes;
  }

  private static double max(double[] values) {
    return values[NumberTables.argMax(values)];
  }
}
