package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.WeightSpaceNetwork;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A network that is shown each KAN with its hidden neurons in another order: at random, to augment
 * the data, or aligned to a reference. Edge logits come back in the KAN's own order.
 */
record Reordered(WeightSpaceNetwork network, Function<KanGraph, int[][]> orders)
    implements WeightSpaceNetwork {
  @Override
  public int width() {
    return network.width();
  }

  @Override
  public Output apply(Tape tape, List<KanGraph> graphs) {
    List<KanGraph> moved = new ArrayList<>();
    int[] back = new int[graphs.stream().mapToInt(KanGraph::edges).sum()];
    int first = 0;
    for (KanGraph graph : graphs) {
      int[][] order = orders.apply(graph);
      moved.add(graph.permute(order));
      int[] edges = graph.edgeOrder(order);
      for (int e = 0; e < edges.length; e++) {
        back[first + edges[e]] = first + e;
      }
      first += edges.length;
    }
    Output output = network.apply(tape, moved);
    return new Output(output.embeddings(), () -> output.keepLogits().get().gather(back));
  }
}
