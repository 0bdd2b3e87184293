package io.kindred.embedders.baseline;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A {@link NodeStem}, then for each layer {@code h += dropout(ReLU(norm(layer(h))))}. */
final class LayerStack implements GraphNetwork<GraphInput> {
  private record Block(MessageLayer layer, UnaryOperator<Tensor> norm) {}

  private final NodeStem stem;
  private final List<Block> blocks = new ArrayList<>();
  private final int width;
  private final float dropout;
  private final boolean residual;
  private final Readout pooling;

  LayerStack(
      Parameters parameters,
      Options options,
      GraphFeatures features,
      Function<Parameters, MessageLayer> layers) {
    width = options.get(MessagePassingType.WIDTH);
    dropout = options.get(MessagePassingType.DROPOUT).floatValue();
    residual = options.get(MessagePassingType.RESIDUAL);
    pooling =
        options.purpose().isRetrieval() ? Readout.SUM : options.get(MessagePassingType.POOLING);
    stem = new NodeStem(parameters.scope("stem"), features, width);
    for (int i = 0; i < options.get(MessagePassingType.LAYERS); i++) {
      Parameters own = parameters.scope("layer" + i);
      UnaryOperator<Tensor> norm =
          switch (options.get(MessagePassingType.NORM)) {
            case NONE -> UnaryOperator.identity();
            case BATCH -> new BatchNorm(own.scope("norm"), width)::apply;
            case LAYER -> new LayerNorm(own.scope("norm"), width)::apply;
          };
      blocks.add(new Block(layers.apply(own), norm));
    }
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public GraphInput prepare(GraphInput graph) {
    return graph;
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<GraphInput> prepared) {
    Neighbourhoods arcs = Neighbourhoods.of(graphs);
    Tensor states = stem.apply(tape, graphs).dropout(dropout);
    for (Block block : blocks) {
      Tensor next = block.norm.apply(block.layer.apply(states, arcs)).relu().dropout(dropout);
      states = residual ? states.add(next) : next;
    }
    return states;
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<GraphInput> prepared) {
    return pooling.apply(nodeStates(tape, graphs, prepared), graphs);
  }

  /** One more than the layers, as a message may be scaled by its sender's degree. */
  @Override
  public OptionalInt messageRounds() {
    return OptionalInt.of(blocks.size() + 1);
  }
}
