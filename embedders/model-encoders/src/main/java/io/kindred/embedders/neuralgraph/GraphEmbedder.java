package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The invariant head: the states of the output nodes side by side, and if the options say so the
 * mean state of each earlier layer. Absent outputs and layers are zeros.
 */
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
    int layers = space.options().poolLayers() ? space.positions().depth() : 0;
    return (space.positions().outputs() + layers) * space.options().width();
  }

  @Override
  public Tensor embed(Tape tape, List<NeuralGraph> graphs) {
    NeuralGraphBatch batch = new NeuralGraphBatch(graphs);
    Tensor values = space.standardised(tape, graphs.stream().map(NeuralGraph::network).toList());
    int[] counts = graphs.stream().mapToInt(graph -> graph.outputs().length).toArray();
    Tensor nodes = backbone.apply(batch, values).nodes();
    Tensor outputs =
        nodes
            .gather(batch.nodeIds(NeuralGraph::outputs))
            .padSets(counts, space.positions().outputs());
    Tensor all =
        space.options().poolLayers()
            ? Tensor.concat(1, outputs, layerMeans(graphs, nodes))
            : outputs;
    return all.reshape(graphs.size(), width());
  }

  /** {@code [graphs, depth, width]}, from the inputs on. */
  private Tensor layerMeans(List<NeuralGraph> graphs, Tensor nodes) {
    int depth = space.positions().depth();
    int[] layers =
        IntStream.range(0, graphs.size())
            .flatMap(
                i ->
                    graphs.get(i).nodes().stream().mapToInt(node -> i * (depth + 1) + node.depth()))
            .toArray();
    return nodes
        .segmentMean(layers, graphs.size() * (depth + 1))
        .reshape(graphs.size(), depth + 1, -1)
        .slice(1, 0, depth);
  }

  @Override
  public NeuralGraph augment(NeuralGraph graph, Random random) {
    return moveImages ? graph.withNetwork(ImageMotion.draw(random).apply(graph.network())) : graph;
  }
}
