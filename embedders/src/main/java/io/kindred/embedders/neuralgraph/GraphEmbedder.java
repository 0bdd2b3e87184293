package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.util.List;
import java.util.Random;

/** The invariant head: the states of the output nodes side by side. Absent outputs are zeros. */
final class GraphEmbedder implements WeightSpaceModel<NeuralGraph> {
  private final GraphSpace space;
  private final GraphBackbone backbone;
  private final boolean moveImages;

  GraphEmbedder(Parameters parameters, GraphSpace space, boolean moveImages) {
    this.space = space;
    this.moveImages = moveImages;
    backbone = new GraphBackbone(parameters, space, 1, /* lastEdges= */ false);
  }

  @Override
  public NeuralGraph prepare(NeuralNetwork network) {
    return space.graph(network);
  }

  @Override
  public int width() {
    return space.positions().outputs() * space.options().width();
  }

  @Override
  public Tensor embed(Tape tape, List<NeuralGraph> graphs) {
    GraphBatch batch = new GraphBatch(graphs);
    Tensor values = space.standardised(tape, graphs.stream().map(NeuralGraph::network).toList());
    int[] counts = graphs.stream().mapToInt(graph -> graph.outputs().length).toArray();
    return backbone
        .apply(batch, values)
        .nodes()
        .gather(batch.nodeIds(NeuralGraph::outputs))
        .padSets(counts, space.positions().outputs())
        .reshape(graphs.size(), width());
  }

  @Override
  public NeuralGraph augment(NeuralGraph graph, Random random) {
    return moveImages ? graph.withNetwork(ImageMotion.draw(random).apply(graph.network())) : graph;
  }
}
