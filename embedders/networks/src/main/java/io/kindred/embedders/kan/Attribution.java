package io.kindred.embedders.kan;

import java.util.Arrays;

/**
 * pykan's backward scores. Every output scores 1; an edge gets its target's score times the
 * standard deviation of its own values over that of the target's sum; a neuron adds up its outgoing
 * edges. Scores are averaged over the outputs.
 */
public final class Attribution {
  private static final double DAMPING = 1e-4;

  private final double[][][] edges;

  public Attribution(Kan kan, double[][] inputs) {
    edges = new double[kan.depth()][][];
    double[][] values = inputs;
    for (int l = 0; l < kan.depth(); l++) {
      KanLayer layer = kan.layer(l);
      double[][] sums = layer.sum(values);
      double[] spread = NumberTables.deviations(sums);
      edges[l] = new double[layer.inputs()][];
      for (int i = 0; i < layer.inputs(); i++) {
        double[] own = NumberTables.deviations(layer.edgeValues(i, NumberTables.column(values, i)));
        Arrays.setAll(own, j -> own[j] / (spread[j] + DAMPING));
        edges[l][i] = own;
      }
      values = layer.fire(sums);
    }
    double[] targets = new double[kan.width(kan.depth())];
    Arrays.fill(targets, 1.0 / targets.length);
    for (int l = kan.depth() - 1; l >= 0; l--) {
      for (int n = 0; n < targets.length; n++) {
        for (int j : kan.layer(l).sumsOf(n).toArray()) {
          for (double[] outgoing : edges[l]) {
            outgoing[j] *= targets[n];
          }
        }
      }
      targets = neurons(l);
    }
  }

  public double edge(Kan.Place place) {
    return edges[place.layer()][place.input()][place.sum()];
  }

  /** The scores of the inputs, or of the neurons at a hidden depth. */
  public double[] neurons(int depth) {
    return Arrays.stream(edges[depth]).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
  }
}
