package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NeuralNetwork;
import java.util.List;

/**
 * A network as a graph (sections 2.1 to 2.3): a node for each neuron or channel, which holds its
 * bias, and an edge for each weight or kernel. The edges follow from the architecture, never from
 * the values.
 *
 * <p>A slot of a node or an edge holds the index of a parameter in {@link NeuralNetwork#flattened},
 * or {@link #ZERO} or {@link #ONE}. So any features of the parameters can be laid on the graph, and
 * any result read back.
 *
 * @param outputs the nodes of the network's outputs, in order
 * @param edgeSlots those of the first edge, then of the second, and so on
 */
record NeuralGraph(
    NeuralNetwork network,
    List<Node> nodes,
    int[] outputs,
    int[] sources,
    int[] targets,
    int[] edgeSlots) {
  static final int ZERO = -2;
  static final int ONE = -1;

  /**
   * A neuron or channel.
   *
   * @param depth its layer of the graph; 0 for the inputs
   * @param unit its number in that layer
   * @param place from 1, the pixel or token that a flattened node stands for; else 0
   * @param probe its row among the units of all the network's stages
   */
  record Node(int depth, int unit, int place, int probe, Activation activation, int[] slots) {
    Node at(int newPlace, int newProbe) {
      return new Node(depth, unit, newPlace, newProbe, activation, slots);
    }

    Node with(Activation applied) {
      return new Node(depth, unit, place, probe, applied, slots);
    }
  }

  /**
   * The graph of a network.
   *
   * @throws InputException if the format cannot hold a layer, or there are too many edges
   */
  static NeuralGraph of(NeuralNetwork network, NeuralGraphLayout format) {
    return new GraphBuilder(network, format).build();
  }

  int edges() {
    return sources.length;
  }

  /** The number of layers of nodes after the inputs. */
  int depth() {
    return nodes.stream().mapToInt(Node::depth).max().orElseThrow();
  }

  int places() {
    return nodes.stream().mapToInt(Node::place).max().orElseThrow();
  }

  int inputs() {
    return network.input().units();
  }

  /** The same graph for other values of the same architecture. */
  NeuralGraph withNetwork(NeuralNetwork other) {
    return new NeuralGraph(other, nodes, outputs, sources, targets, edgeSlots);
  }
}
