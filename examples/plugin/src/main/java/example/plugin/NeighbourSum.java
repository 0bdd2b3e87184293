package example.plugin;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;

/** A graph encoder of one round: {@code h' = relu(W [h, sum of the neighbours' h])}. */
public final class NeighbourSum extends GraphNetworkType {
  private static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 16, new Range(1, 256), "the width of a node's state");

  @Override
  public String name() {
    return "neighbour-sum";
  }

  @Override
  public String description() {
    return "an example: one round of summed messages";
  }

  @Override
  public Accepts accepts(Options options) {
    return Accepts.ANY.ignoringEdgeLabels();
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(WIDTH);
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    int width = options.get(WIDTH);
    return new Network(
        width,
        new Embedding(parameters.scope("labels"), features.nodeLabels().size(), width),
        new Linear(parameters.scope("update"), 2 * width, width));
  }

  private record Network(int width, Embedding labels, Linear update)
      implements GraphNetwork<GraphInput> {
    @Override
    public GraphInput prepare(GraphInput graph) {
      return graph;
    }

    @Override
    public Tensor nodeStates(Tape tape, GraphBatch graphs, List<GraphInput> prepared) {
      Tensor states = labels.apply(tape, graphs.nodeLabels());
      GraphBatch.Arcs arcs = graphs.arcs();
      Tensor around =
          arcs.count() == 0
              ? states.mul(0)
              : states.gather(arcs.sources()).segmentSum(arcs.targets(), graphs.nodeCount());
      return update.applyRelu(Tensor.concat(1, states, around));
    }
  }
}
