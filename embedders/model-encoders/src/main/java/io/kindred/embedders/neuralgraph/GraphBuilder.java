package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Branch;
import io.kindred.embedders.network.Convolution;
import io.kindred.embedders.network.Dense;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.Residual;
import io.kindred.embedders.network.SelfAttention;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.storage.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Turns each layer of one network into nodes and edges (sections 2.2, 2.3 and C.2 to C.4). */
final class GraphBuilder {
  private record Edge(int source, int target, int[] slots) {}

  private final NeuralNetwork network;
  private final NeuralGraphLayout format;
  private final List<Shape> shapes;
  private final List<NeuralGraph.Node> nodes = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();

  /** For each stage so far, the node of each unit. */
  private final List<int[]> stages = new ArrayList<>();

  private int depth;
  private int firstProbe;
  private int firstParameter;

  GraphBuilder(NeuralNetwork network, NeuralGraphLayout format) {
    this.network = network;
    this.format = format;
    shapes = network.shapes();
  }

  NeuralGraph build() {
    finishStage(newNodes());
    for (Layer layer : network.layers()) {
      int[] units = add(layer);
      if (!layer.activation().equals(Activation.IDENTITY)) {
        Arrays.stream(units).forEach(id -> nodes.set(id, nodes.get(id).with(layer.activation())));
      }
      finishStage(units);
    }
    return new NeuralGraph(
        network,
        List.copyOf(nodes),
        previous(),
        edges.stream().mapToInt(Edge::source).toArray(),
        edges.stream().mapToInt(Edge::target).toArray(),
        edges.stream().flatMapToInt(edge -> Arrays.stream(edge.slots)).toArray());
  }

  /** Adds a layer, and returns the nodes of its units. */
  private int[] add(Layer layer) {
    if (layer instanceof WeightedLayer weighted) {
      return weighted(weighted);
    } else if (layer instanceof Residual link) {
      return residual(link);
    } else if (layer instanceof Branch branch) {
      return stages.get(branch.from());
    } else if (layer instanceof Flatten && shapes.get(stages.size() - 1).positions() > 1) {
      return flatten(shapes.get(stages.size() - 1));
    }
    return previous();
  }

  private int[] weighted(WeightedLayer layer) {
    requireHeld(layer);
    int[] inputs = previous();
    int[] outputs = newNodes();
    int firstBias = firstParameter + layer.weight().size();
    for (int out = 0; out < outputs.length; out++) {
      int[] biases = nodes.get(outputs[out]).slots();
      if (layer instanceof SelfAttention) {
        for (int projection = 0; projection < NeuralGraphLayout.PROJECTIONS; projection++) {
          biases[1 + projection] = firstBias + projection * outputs.length + out;
        }
      } else {
        biases[0] = firstBias + out;
      }
      if (layer instanceof Normalisation) {
        connect(inputs[out], outputs[out], single(firstParameter + out));
        continue;
      }
      for (int in = 0; in < inputs.length; in++) {
        connect(inputs[in], outputs[out], slots(layer, out * inputs.length + in));
      }
    }
    firstParameter = firstBias + layer.bias().size();
    return outputs;
  }

  /** The slots of the edge between a layer's pair of neurons, counted row by row. */
  private int[] slots(WeightedLayer layer, int pair) {
    if (layer instanceof Dense) {
      return single(firstParameter + pair);
    }
    int[] slots = empty(format.edgeSlots());
    Weights weight = layer.weight();
    if (layer instanceof Convolution convolution) {
      int area = convolution.window().area();
      for (int entry = 0; entry < area; entry++) {
        slots[format.kernelSlot(entry, weight.size(2), weight.size(3))] =
            firstParameter + pair * area + entry;
      }
    } else {
      for (int projection = 0; projection < NeuralGraphLayout.PROJECTIONS; projection++) {
        slots[format.attentionSlot() + projection] =
            firstParameter + projection * layer.outputs() * layer.inputs() + pair;
      }
    }
    return slots;
  }

  /** A sum taken after an activation gets nodes of its own, to differ from one taken before it. */
  private int[] residual(Residual link) {
    int[] sums = previous();
    boolean beforeActivation =
        stages.size() > 1
            && network.layers().get(stages.size() - 2) instanceof WeightedLayer last
            && last.activation().equals(Activation.IDENTITY);
    if (!beforeActivation) {
      sums = newNodes();
      connectOneToOne(previous(), sums);
    }
    connectOneToOne(stages.get(link.from()), sums);
    for (int unit = 0; unit < sums.length; unit++) {
      NeuralGraph.Node node = nodes.get(sums[unit]);
      nodes.set(sums[unit], node.at(node.place(), firstProbe + unit));
    }
    return sums;
  }

  private int[] flatten(Shape image) {
    int[] channels = previous();
    int[] flat = format.copyFlattened() ? new int[image.size()] : newNodes();
    Map<Integer, List<Edge>> incoming = edges.stream().collect(Collectors.groupingBy(Edge::target));
    for (int unit = 0; unit < channels.length; unit++) {
      int channel = channels[unit];
      for (int position = 0; position < image.positions(); position++) {
        int index = image.index(unit, position);
        if (!format.copyFlattened()) {
          connect(channel, flat[index], single(NeuralGraph.ONE));
        } else {
          flat[index] =
              position == 0 ? channel : copy(channel, incoming.getOrDefault(channel, List.of()));
        }
        nodes.set(flat[index], nodes.get(flat[index]).at(position + 1, firstProbe + index));
      }
    }
    return flat;
  }

  private int copy(int node, List<Edge> incoming) {
    int copy = addNode(nodes.get(node));
    incoming.forEach(edge -> connect(edge.source, copy, edge.slots));
    return copy;
  }

  /** A layer of nodes for the stage being built. */
  private int[] newNodes() {
    int[] ids = new int[shapes.get(stages.size()).units()];
    for (int unit = 0; unit < ids.length; unit++) {
      int[] slots = empty(format.nodeSlots());
      ids[unit] =
          addNode(
              new NeuralGraph.Node(depth, unit, 0, firstProbe + unit, Activation.IDENTITY, slots));
    }
    depth++;
    return ids;
  }

  private int addNode(NeuralGraph.Node node) {
    requireRoom(nodes, "neurons");
    nodes.add(node);
    return nodes.size() - 1;
  }

  private void connectOneToOne(int[] sources, int[] targets) {
    for (int unit = 0; unit < sources.length; unit++) {
      connect(sources[unit], targets[unit], single(NeuralGraph.ONE));
    }
  }

  private void connect(int source, int target, int[] slots) {
    requireRoom(edges, "edges");
    edges.add(new Edge(source, target, slots));
  }

  private int[] single(int content) {
    int[] slots = empty(format.edgeSlots());
    slots[format.linearSlot()] = content;
    return slots;
  }

  private static int[] empty(int count) {
    int[] slots = new int[count];
    Arrays.fill(slots, NeuralGraph.ZERO);
    return slots;
  }

  private int[] previous() {
    return stages.get(stages.size() - 1);
  }

  private void finishStage(int[] units) {
    stages.add(units);
    firstProbe += units.length;
  }

  private void requireRoom(List<?> parts, String name) {
    if (parts.size() == GraphKind.MAX_EDGES) {
      throw new InputException(
          network.source(),
          "it has more than the %d %s that a neural graph takes"
              .formatted(GraphKind.MAX_EDGES, name));
    }
  }

  private void requireHeld(WeightedLayer layer) {
    String name = "layer %d (%s)".formatted(stages.size(), layer.label());
    if (NeuralGraphLayout.kernelSide(layer) > format.kernel()) {
      throw new InputException(
          network.source(),
          "%s has a kernel of side %d, and this encoder takes at most %d"
              .formatted(name, NeuralGraphLayout.kernelSide(layer), format.kernel()));
    }
    if (layer instanceof SelfAttention && !format.attention()) {
      throw new InputException(
          network.source(), name + " is of a kind that this encoder was not trained on");
    }
  }
}
