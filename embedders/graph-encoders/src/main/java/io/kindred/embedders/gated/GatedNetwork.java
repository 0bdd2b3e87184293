package io.kindred.embedders.gated;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Projection;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.GruCell;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The network of "Exchangeability of GNN Representations with Applications to Graph Retrieval"
 * (appendix G.2). In each layer, for states h and edge embeddings e:
 *
 * <pre>
 * m(v)  = sum over u->v of F [h(u), h(v), e]  +  sum over v->u of R [h(u), h(v), e]
 * h'(v) = GRU(m(v), h(v))</pre>
 *
 * <p>A two-layer MLP then gives the embedding. Messages are linear, so their inputs are summed
 * first, and each node needs one product in place of one an edge.
 *
 * <p>{@link WalkCounts} are Kindred's addition. They and the structural features also reach the MLP
 * directly, because a GRU's bounded state squashes counts.
 */
final class GatedNetwork implements GraphNetwork<float[]> {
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
  private final int walkLengths;
  private final @Nullable Parameter walks;
  private final List<Layer> layers = new ArrayList<>();
  private final @Nullable Parameter attributes;
  private final UnaryOperator<Tensor> output;
  private final int outputWidth;
  private final boolean retrieves;

  GatedNetwork(Parameters parameters, Options options, GraphFeatures features) {
    int width = options.get(GatedEncoderType.WIDTH);
    int messageWidth = options.get(GatedEncoderType.MESSAGE_WIDTH);
    nodeLabels = new Embedding(parameters.scope("nodes"), features.nodeLabels().size(), width);
    edgeLabels = new Embedding(parameters.scope("edges"), features.edgeLabels().size(), EDGE_WIDTH);
    structure =
        parameters.declare("structure", Initializer.normal(0.5), GraphBatch.STRUCTURE_WIDTH, width);
    walkLengths = options.get(GatedEncoderType.WALKS);
    walks =
        walkLengths > 0
            ? parameters.declare("walks", Initializer.normal(0.1), walkLengths, width)
            : null;
    int count = features.attributeWidth();
    attributes =
        count > 0
            ? parameters.declare("attributes", Initializer.xavier(count, width), count, width)
            : null;
    int inputs = 2 * width + EDGE_WIDTH;
    // A node receives about four messages, which must not saturate the gates at first.
    Initializer small = Initializer.fanIn(4 * inputs);
    for (int layer = 0; layer < options.get(GatedEncoderType.LAYERS); layer++) {
      Parameters own = parameters.scope("layer" + layer);
      layers.add(
          new Layer(
              own.declare("forward", small, inputs, messageWidth),
              own.declare("reverse", small, inputs, messageWidth),
              new GruCell(own.scope("update"), messageWidth, width)));
    }
    retrieves = options.purpose().isRetrieval();
    int stateWidth = walks == null ? width : width + GraphBatch.STRUCTURE_WIDTH + walkLengths;
    outputWidth = retrieves ? options.get(NetworkOptions.DIMENSION) : stateWidth;
    if (retrieves) {
      Projection projection = new Projection(parameters, stateWidth, 2 * stateWidth, outputWidth);
      output = options.get(GatedEncoderType.FOLD) ? projection::applyFolded : projection::apply;
    } else {
      output = UnaryOperator.identity();
    }
  }

  @Override
  public int width() {
    return outputWidth;
  }

  @Override
  public boolean givesCoordinates() {
    return retrieves;
  }

  @Override
  public OptionalInt messageRounds() {
    return OptionalInt.of(layers.size());
  }

  @Override
  public float[] prepare(GraphInput graph) {
    return WalkCounts.of(graph.graph(), walkLengths);
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<float[]> walkCounts) {
    int nodes = graphs.nodeCount();
    GraphBatch.Arcs arcs = graphs.arcs();
    Tensor edges = edgeLabels.apply(tape, arcs.labels());
    Inbox along = Inbox.of(arcs.sources(), arcs.targets(), edges, nodes);
    Inbox against =
        graphs.undirected() ? along : Inbox.of(arcs.targets(), arcs.sources(), edges, nodes);
    Tensor features = graphs.structure(tape);
    Tensor states =
        nodeLabels.apply(tape, graphs.nodeLabels()).add(features.matmul(tape.of(structure)));
    Tensor counts = null;
    if (walks != null) {
      FloatBuffer joined = FloatBuffer.allocate(nodes * walkLengths);
      walkCounts.forEach(joined::put);
      counts = tape.constant(joined.array(), nodes, walkLengths);
      states = states.add(counts.matmul(tape.of(walks)));
    }
    if (attributes != null) {
      states = states.add(graphs.attributes(tape).matmul(tape.of(attributes)));
    }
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
    return output.apply(counts == null ? states : Tensor.concat(1, states, features, counts));
  }
}
