package io.kindred.embedders.baseline;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The arcs that messages run along, in the order in which they are summed.
 *
 * @param nodes how many there are, those without arcs included
 */
public record Neighbourhoods(int[] sources, int[] targets, int[] labels, int nodes) {
  public static Neighbourhoods of(GraphBatch graphs) {
    GraphBatch.Arcs arcs = graphs.arcs();
    return new Neighbourhoods(arcs.sources(), arcs.targets(), arcs.labels(), graphs.nodeCount());
  }

  /** With one more arc from each node to itself, which has the empty label. */
  public Neighbourhoods withLoops() {
    int[] each = IntStream.range(0, nodes).toArray();
    return new Neighbourhoods(
        concat(sources, each),
        concat(targets, each),
        Arrays.copyOf(labels, labels.length + nodes),
        nodes);
  }

  /** How many arcs reach each node. */
  public float[] degrees() {
    float[] degrees = new float[nodes];
    for (int target : targets) {
      degrees[target]++;
    }
    return degrees;
  }

  /** Each node's sum of the messages of its arcs. */
  public Tensor sum(Tensor messages) {
    return messages.segmentSum(targets, nodes);
  }

  private static int[] concat(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }
}
