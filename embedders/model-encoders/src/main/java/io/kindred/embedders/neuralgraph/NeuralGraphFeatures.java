package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.FourierFeatures;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/** The first state of the nodes and edges (section 2.4). */
final class NeuralGraphFeatures {
  /** Rows of the table of activations, with room for kinds to come. */
  private static final int ACTIVATIONS = 24;

  private static final List<Activation.Kind> KINDS = List.of(Activation.Kind.values());

  private final GraphOptions.Features options;
  private final UnaryOperator<Tensor> biases;
  private final UnaryOperator<Tensor> weights;

  /** Whatever else is added to the nodes. */
  private final List<BiFunction<Tape, NeuralGraphBatch, Tensor>> addends = new ArrayList<>();

  NeuralGraphFeatures(Parameters parameters, GraphSpace space, int channels) {
    options = space.options().features();
    int width = space.options().width();
    int directions = 1 + (options.reversed() ? 1 : 0) + (options.undirected() ? 1 : 0);
    biases = lift(parameters.scope("biases"), space.format().nodeSlots() * channels, width);
    weights =
        lift(
            parameters.scope("weights"),
            directions * space.format().edgeSlots() * channels,
            space.options().edgeWidth());
    PositionTable table = space.positions();
    if (options.positions()) {
      embed(new Embedding(parameters.scope("positions"), table.size(), width), table::positions);
    }
    if (table.places() > 0) {
      embed(
          new Embedding(parameters.scope("places"), table.places() + 1, width),
          eachNode(NeuralGraph.Node::place));
    }
    if (options.activations()) {
      embed(
          new Embedding(parameters.scope("activations"), ACTIVATIONS, width),
          eachNode(node -> row(node.activation())));
    }
    if (options.probes() > 0) {
      addends.add(new ProbeFeatures(parameters.scope("probes"), space)::apply);
    }
  }

  /** From {@code [parameters, channels]} to {@code [nodes, width]}. */
  Tensor nodes(NeuralGraphBatch batch, Tensor features) {
    Tensor nodes = biases.apply(batch.onNodes(features));
    for (BiFunction<Tape, NeuralGraphBatch, Tensor> addend : addends) {
      nodes = nodes.add(addend.apply(features.tape(), batch));
    }
    return nodes;
  }

  /** The same for {@link NeuralGraphBatch#links}, from {@code [E, E^T, E + E^T]}. */
  Tensor edges(NeuralGraphBatch batch, Tensor features) {
    Tensor forward = batch.onEdges(features);
    if (!options.twoWay()) {
      return weights.apply(forward);
    }
    Tensor none = forward.tape().zeros(forward.shape());
    List<Tensor> directions = new ArrayList<>(List.of(Tensor.concat(0, forward, none)));
    if (options.reversed()) {
      directions.add(Tensor.concat(0, none, forward));
    }
    if (options.undirected()) {
      directions.add(Tensor.concat(0, forward, forward));
    }
    return weights.apply(Tensor.concat(1, directions));
  }

  /** A linear map of the values plus one of their Fourier features. */
  private UnaryOperator<Tensor> lift(Parameters parameters, int inputs, int width) {
    Linear plain = new Linear(parameters.scope("plain"), inputs, width);
    if (options.frequencies() == 0) {
      return plain::apply;
    }
    FourierFeatures fourier =
        new FourierFeatures(parameters, inputs, options.frequencies(), options.sigma());
    Linear periodic = new Linear(parameters.scope("periodic"), fourier.width(), width);
    return values -> plain.apply(values).add(periodic.apply(fourier.apply(values)));
  }

  /** The two forms of GELU share a row, so that an encoder trained on one knows the other. */
  private static int row(Activation activation) {
    return KINDS.indexOf(
        activation.equals(Activation.EXACT_GELU) ? Activation.Kind.GELU : activation.kind());
  }

  private void embed(Embedding embedding, Function<NeuralGraph, int[]> ids) {
    addends.add((tape, batch) -> embedding.apply(tape, batch.collect(ids)));
  }

  private static Function<NeuralGraph, int[]> eachNode(ToIntFunction<NeuralGraph.Node> id) {
    return graph -> graph.nodes().stream().mapToInt(id).toArray();
  }
}
