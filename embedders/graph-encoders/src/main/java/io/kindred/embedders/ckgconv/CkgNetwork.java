package io.kindred.embedders.ckgconv;

import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.FeedForward;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * CKGCN. Two stems make node states X from the nodes' features and own coordinates, and pair states
 * E from edge labels and {@link PairCoordinates}. Each block then computes
 *
 * <pre>
 * X = BN(X + convolution(X, E) W + b)
 * X = BN(X + FFN(X))</pre>
 *
 * <p>in time and memory that grow with the pairs of the {@link Support}.
 */
final class CkgNetwork implements GraphNetwork<Support> {
  /** A linear map of the coordinates is added to the labels' embeddings, between two norms. */
  private record Stem(UnaryOperator<Tensor> before, Linear linear, UnaryOperator<Tensor> after) {
    static Stem of(Parameters parameters, Options options, EncoderOption<Integer> width) {
      int inputs = Support.Plan.of(options).width();
      return new Stem(
          CkgConv.norm(parameters.scope("before"), options, inputs),
          new Linear(parameters, inputs, options.get(width)),
          CkgConv.norm(parameters.scope("after"), options, options.get(width)));
    }

    Tensor apply(Tensor labels, Tensor coordinates) {
      return after.apply(labels.add(linear.apply(before.apply(coordinates))));
    }
  }

  private record Block(
      DepthwiseConvolution convolution,
      Linear pointwise,
      UnaryOperator<Tensor> firstNorm,
      FeedForward feedForward,
      UnaryOperator<Tensor> secondNorm) {}

  private final Support.Plan plan;
  private final int width;
  private final NodeStem nodeLabels;
  private final Embedding edgeLabels;
  private final Stem nodeStem;
  private final Stem pairStem;
  private final List<Block> blocks = new ArrayList<>();
  private final boolean residual;
  private final float dropout;
  private final Readout pooling;

  CkgNetwork(Parameters parameters, Options options, GraphFeatures features) {
    plan = Support.Plan.of(options);
    width = options.get(CkgConv.WIDTH);
    residual = options.get(CkgConv.RESIDUAL);
    dropout = options.get(CkgConv.DROPOUT).floatValue();
    pooling = options.purpose().isRetrieval() ? Readout.SUM : options.get(CkgConv.POOLING);
    nodeLabels = new NodeStem(parameters.scope("nodes"), features, width);
    edgeLabels =
        new Embedding(
            parameters.scope("edges"),
            features.edgeLabels().size(),
            options.get(CkgConv.KERNEL_WIDTH));
    nodeStem = Stem.of(parameters.scope("node-stem"), options, CkgConv.WIDTH);
    pairStem = Stem.of(parameters.scope("pair-stem"), options, CkgConv.KERNEL_WIDTH);
    for (int layer = 0; layer < options.get(CkgConv.LAYERS); layer++) {
      Parameters own = parameters.scope("layer" + layer);
      blocks.add(
          new Block(
              new DepthwiseConvolution(own, options),
              new Linear(own.scope("pointwise"), width, width),
              CkgConv.norm(own.scope("first-norm"), options, width),
              new FeedForward(
                  own.scope("feed-forward"), width, 2 * width, FeedForward.Activation.GELU),
              CkgConv.norm(own.scope("second-norm"), options, width)));
    }
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public Support prepare(GraphInput graph) {
    return Support.of(graph, plan);
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<Support> prepared) {
    Support support = Support.join(prepared, graphs.sizes());
    Tensor coordinates = support.onTape(tape, plan);
    Tensor edges =
        edgeLabels
            .apply(tape, graphs.arcs().labels())
            .segmentSum(support.arcPairs(), coordinates.size(0));
    DepthwiseConvolution.Domain domain =
        new DepthwiseConvolution.Domain(graphs, support, pairStem.apply(edges, coordinates));
    Tensor x =
        nodeStem.apply(nodeLabels.apply(tape, graphs), coordinates.gather(support.diagonal()));
    for (Block block : blocks) {
      x = block.firstNorm.apply(step(x, block.pointwise.apply(block.convolution.apply(x, domain))));
      x = block.secondNorm.apply(step(x, block.feedForward.apply(x)));
    }
    return x;
  }

  private Tensor step(Tensor x, Tensor branch) {
    return residual ? x.add(branch.dropout(dropout)) : branch.dropout(dropout);
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<Support> prepared) {
    return pooling.apply(nodeStates(tape, graphs, prepared), graphs);
  }
}
