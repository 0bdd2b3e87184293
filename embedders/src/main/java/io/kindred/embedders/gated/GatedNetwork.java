package io.kindred.embedders.gated;

import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.GruCell;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.retrieval.GraphBatch;
import io.kindred.embedders.retrieval.GraphFeatures;
import io.kindred.embedders.retrieval.NetworkShape;
import io.kindred.embedders.retrieval.NodeEmbedder;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * The network of "Exchangeability of GNN Representations with Applications to Graph Retrieval"
 * (appendix G.2). In each layer, for states h and edge embeddings e:
 *
 * <pre>
 * m(v)  = sum over u->v of F [h(u), h(v), e]  +  sum over v->u of R [h(u), h(v), e]
 * h'(v) = GRU(m(v), h(v))</pre>
 *
 * <p>A two-layer MLP then gives the embedding, through a ReLU. Messages are linear, so their inputs
 * are summed first, and each node needs one product in place of one an edge.
 */
final class GatedNetwork implements NodeEmbedder {
  private static final int EDGE_WIDTH = 8;

  private record Layer(Parameter forward, Parameter reverse, GruCell update) {}

  /** The arcs as seen from one of their ends, and what no layer changes about them. */
  private record Inbox(int[] senders, int[] receivers, Tensor degrees, Tensor edgeSums) {
    static Inbox of(int[] senders, int[] receivers, Tensor edges, int nodes) {
      float[] degrees = new float[nodes];
      for (int receiver : receivers) {
        degrees[receiver]++;
      }
      Tensor column = edges.tape().constant(degrees, nodes, 1);
      return new Inbox(senders, receivers, column, edges.segmentSum(receivers, nodes));
    }

    /** Each node's sum of {@code [h(sender), h(receiver), e]}. */
    Tensor sums(Tensor states) {
      Tensor sent = states.gather(senders).segmentSum(receivers, states.size(0));
      return Tensor.concat(1, sent, states.mul(degrees), edgeSums);
    }
  }

  private final Embedding nodeLabels;
  private final Embedding edgeLabels;
  private final Parameter structure;
  private final List<Layer> layers = new ArrayList<>();
  private final Linear widen;
  private final Parameter output;
  private final Parameter outputBias;

  GatedNetwork(Parameters parameters, NetworkShape shape, GraphFeatures features) {
    int width = shape.width();
    nodeLabels = new Embedding(parameters.scope("nodes"), features.nodeLabels().size(), width);
    edgeLabels = new Embedding(parameters.scope("edges"), features.edgeLabels().size(), EDGE_WIDTH);
    structure =
        parameters.declare("structure", Initializer.normal(0.5), GraphBatch.STRUCTURE_WIDTH, width);
    int inputs = 2 * width + EDGE_WIDTH;
    // A node receives about four messages, which must not saturate the gates at first.
    Initializer small = Initializer.fanIn(4 * inputs);
    for (int layer = 0; layer < shape.layers(); layer++) {
      Parameters own = parameters.scope("layer" + layer);
      layers.add(
          new Layer(
              own.declare("forward", small, inputs, shape.messageWidth()),
              own.declare("reverse", small, inputs, shape.messageWidth()),
              new GruCell(own.scope("update"), shape.messageWidth(), width)));
    }
    widen = new Linear(parameters.scope("widen"), width, 2 * width);
    output =
        parameters.declare(
            "output.weight", Initializer.fanIn(2 * width), 2 * width, shape.dimension());
    // A coordinate that starts below zero at every node would never learn.
    outputBias = parameters.declare("output.bias", Initializer.constant(0.3f), shape.dimension());
  }

  @Override
  public Tensor embed(Tape tape, GraphBatch graphs) {
    int nodes = graphs.nodeCount();
    GraphBatch.Arcs arcs = graphs.arcs();
    Tensor edges = edgeLabels.apply(tape, arcs.labels());
    Inbox along = Inbox.of(arcs.sources(), arcs.targets(), edges, nodes);
    Inbox against =
        graphs.undirected() ? along : Inbox.of(arcs.targets(), arcs.sources(), edges, nodes);
    Tensor features = tape.constant(graphs.structure(), nodes, GraphBatch.STRUCTURE_WIDTH);
    Tensor states =
        nodeLabels.apply(tape, graphs.nodeLabels()).add(features.matmul(tape.of(structure)));
    for (Layer layer : layers) {
      Tensor forward = tape.of(layer.forward);
      Tensor reverse = tape.of(layer.reverse);
      // An undirected edge carries both messages to both ends.
      Tensor messages =
          graphs.undirected()
              ? along.sums(states).matmul(forward.add(reverse))
              : along.sums(states).matmul(forward).add(against.sums(states).matmul(reverse));
      states = layer.update.apply(messages, states);
    }
    return widen.applyRelu(states).linearRelu(tape.of(output), tape.of(outputBias));
  }
}
