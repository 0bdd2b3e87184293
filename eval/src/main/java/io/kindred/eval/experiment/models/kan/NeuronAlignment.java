package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.wskan.KanGraph;
import io.kindred.hashing.LinearAssignment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Orders a KAN's hidden neurons to match a reference, by the weight matching of Ainsworth et al.
 * ("Git Re-Basin") with inner products summed over an edge's channels.
 */
record NeuronAlignment(KanGraph reference) {
  private static final int MAX_SWEEPS = 20;

  /** Aligns KANs of one shape to the mean of the others until none moves, and keeps their mean. */
  static NeuronAlignment toMeanOf(List<KanGraph> sample) {
    List<KanGraph> aligned = new ArrayList<>(sample);
    KanGraph first = sample.get(0);
    KanGraph total =
        new KanGraph(first.widths(), new float[first.features().length], first.biases());
    aligned.forEach(graph -> add(graph, 1, total));
    boolean moved = true;
    for (int sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
      moved = false;
      for (int g = 0; g < aligned.size(); g++) {
        KanGraph graph = aligned.get(g);
        add(graph, -1, total);
        int[][] orders = new NeuronAlignment(total).orders(graph);
        moved |= !Arrays.deepEquals(orders, graph.presentOrders());
        aligned.set(g, graph.permute(orders));
        add(aligned.get(g), 1, total);
      }
    }
    // The best assignment does not depend on the reference's scale, so the sum serves as the mean.
    return new NeuronAlignment(total);
  }

  private static void add(KanGraph graph, float sign, KanGraph total) {
    for (int at = 0; at < graph.features().length; at++) {
      total.features()[at] += sign * graph.features()[at];
    }
  }

  /** Solves one hidden layer at a time, with the others held, until none changes. */
  int[][] orders(KanGraph graph) {
    int[][] orders = graph.presentOrders();
    boolean changed = true;
    for (int sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
      changed = false;
      for (int depth = 1; depth < graph.depth(); depth++) {
        int[] best = new int[orders[depth].length];
        new LinearAssignment().solve(costs(graph, orders, depth), best.length, best);
        changed |= !Arrays.equals(best, orders[depth]);
        orders[depth] = best;
      }
    }
    return orders;
  }

  /** Minus the agreement of the reference's neuron (the row) with the graph's (the column). */
  private float[] costs(KanGraph graph, int[][] orders, int depth) {
    int width = orders[depth].length;
    int[] before = orders[depth - 1];
    int[] after = orders[depth + 1];
    int in = graph.firstEdge(depth - 1);
    int out = graph.firstEdge(depth);
    int channels = graph.channels();
    float[] ours = reference.features();
    float[] theirs = graph.features();
    float[] costs = new float[width * width];
    for (int at = 0; at < costs.length; at++) {
      int row = at / width;
      int column = at % width;
      for (int c = 0; c < channels; c++) {
        for (int i = 0; i < before.length; i++) {
          costs[at] -=
              ours[(in + i * width + row) * channels + c]
                  * theirs[(in + before[i] * width + column) * channels + c];
        }
        for (int j = 0; j < after.length; j++) {
          costs[at] -=
              ours[(out + row * after.length + j) * channels + c]
                  * theirs[(out + column * after.length + after[j]) * channels + c];
        }
      }
    }
    return costs;
  }
}
