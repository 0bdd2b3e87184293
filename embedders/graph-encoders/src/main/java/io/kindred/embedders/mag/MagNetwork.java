package io.kindred.embedders.mag;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Set Transformer on a graph's {@link Tokens}, which knows the graph through the mask of its M
 * blocks alone: there is no position encoding. A node token is {@code MLP(x)}, an edge token {@code
 * MLP([x(source), x(target), e])}. With edge tokens, a node's state is the mean of its outgoing
 * tokens beside the mean of its incoming ones.
 */
final class MagNetwork implements GraphNetwork<Tokens> {
  private final int width;
  private final NodeStem nodes;
  private final @Nullable Embedding edges;
  private final int isolatedLabel;
  private final Linear mix;
  private final Linear tokenise;
  private final String kinds;
  private final List<AttentionBlock> blocks = new ArrayList<>();
  private final @Nullable AttentionPooling pooling;

  MagNetwork(Parameters parameters, Options options, GraphFeatures features) {
    width = options.get(Mag.WIDTH);
    nodes = new NodeStem(parameters.scope("nodes"), features, width);
    isolatedLabel = features.edgeLabels().size();
    // As large as a node's label, or the few kinds of edge would drown the nodes in a token.
    Initializer labelSize = NodeStem.labelStart(features);
    edges =
        options.get(Mag.TOKENS) == Mag.TokenKind.EDGES
            ? new Embedding(parameters.scope("edges"), labelSize, isolatedLabel + 1, width)
            : null;
    // From PyTorch's start, tokens would be little but the bias, and so nearly all alike.
    int inputs = (edges == null ? 1 : 3) * width;
    mix = new Linear(parameters.scope("tokens.0"), inputs, width, Initializer.he(inputs));
    tokenise = new Linear(parameters.scope("tokens.1"), width, width, Initializer.he(width));
    kinds = Mag.encoderBlocks(options);
    for (int block = 0; block < kinds.length(); block++) {
      blocks.add(new AttentionBlock(parameters.scope("block" + block), options));
    }
    pooling =
        options.get(Mag.BLOCKS).contains("P")
            ? new AttentionPooling(parameters.scope("pooling"), options)
            : null;
  }

  @Override
  public int width() {
    return edges == null ? width : 2 * width;
  }

  @Override
  public int graphWidth() {
    return pooling == null ? width() : width;
  }

  @Override
  public Tokens prepare(GraphInput graph) {
    Tokens tokens = edges == null ? Tokens.ofNodes(graph) : Tokens.ofEdges(graph, isolatedLabel);
    if (kinds.contains("S") && tokens.count() > Mag.MOST_TOKENS) {
      throw new KindredException(
          "its edges make %d tokens, and the most that an S block takes is %d"
              .formatted(tokens.count(), Mag.MOST_TOKENS));
    }
    return tokens;
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<Tokens> prepared) {
    Tokens tokens = Tokens.join(prepared, graphs.sizes());
    Tensor states = encode(embed(tape, graphs, tokens), tokens, Tokens.counts(prepared));
    if (edges == null) {
      return states;
    }
    return Tensor.concat(
        1,
        states.segmentMean(tokens.ends().senders(), graphs.nodeCount()),
        states.segmentMean(tokens.ends().receivers(), graphs.nodeCount()));
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<Tokens> prepared) {
    if (pooling == null) {
      return Readout.SUM.apply(nodeStates(tape, graphs, prepared), graphs);
    }
    Tokens tokens = Tokens.join(prepared, graphs.sizes());
    int[] counts = Tokens.counts(prepared);
    return pooling.apply(encode(embed(tape, graphs, tokens), tokens, counts), counts);
  }

  private Tensor embed(Tape tape, GraphBatch graphs, Tokens tokens) {
    Tensor x = nodes.apply(tape, graphs);
    if (edges == null) {
      return tokenise.apply(mix.applyRelu(x));
    }
    Tensor sources = x.gather(tokens.ends().senders());
    Tensor targets = x.gather(tokens.ends().receivers());
    return tokenise.apply(
        mix.applyRelu(Tensor.concat(1, sources, targets, edges.apply(tape, tokens.labels()))));
  }

  private Tensor encode(Tensor embedded, Tokens tokens, int[] counts) {
    Tensor states = embedded;
    for (int block = 0; block < kinds.length(); block++) {
      Attention attention =
          kinds.charAt(block) == 'M' ? tokens.mask().attention() : Attention.withinSets(counts);
      states = blocks.get(block).apply(states, attention);
    }
    return states;
  }
}
