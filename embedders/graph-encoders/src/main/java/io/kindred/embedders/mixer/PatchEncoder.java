package io.kindred.embedders.mixer;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.baseline.GcnLayer;
import io.kindred.embedders.baseline.GinLayer;
import io.kindred.embedders.baseline.MessageLayer;
import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Heads;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kinds of layer that run inside a patch (appendix A.4). */
enum PatchEncoder {
  GCN,
  GATED_GCN,
  GINE,
  TRANSFORMER,

  /** No messages: a patch is a bag of nodes and a bag of edges (equation 9). */
  BAGS;

  private static final float GATE_EPSILON = 1e-6f;

  /**
   * The states of the copies.
   *
   * @param arcs null for a kind that keeps none
   */
  record States(Tensor nodes, @Nullable Tensor arcs) {
    Tensor requireArcs() {
      return requireNonNull(arcs);
    }
  }

  /** A layer before its normalisation, activation and residual. It may leave the arcs out. */
  interface Layer {
    States apply(States states, Neighbourhoods arcs);
  }

  /** Whether its layers read states of arcs, rather than their labels or nothing. */
  boolean readsArcStates() {
    return this != GCN && this != GINE;
  }

  boolean updatesArcStates() {
    return this == GATED_GCN || this == BAGS;
  }

  Layer layer(Parameters parameters, Options options, GraphFeatures features) {
    int width = options.get(GraphMlpMixer.WIDTH);
    return switch (this) {
      case GCN -> onNodes(new GcnLayer(parameters, width));
      case GINE -> onNodes(new GinLayer(parameters, width, features.edgeLabels().size()));
      case GATED_GCN -> gatedGcn(name -> new Linear(parameters.scope(name), width, width));
      case BAGS -> bags(name -> new Linear(parameters.scope(name), width, width));
      case TRANSFORMER ->
          transformer(
              name -> new Linear(parameters.scope(name), width, width),
              options.get(GraphMlpMixer.HEADS));
    };
  }

  private static Layer onNodes(MessageLayer layer) {
    return (states, arcs) -> new States(layer.apply(states.nodes, arcs), null);
  }

  private static Layer bags(Function<String, Linear> linear) {
    Linear nodes = linear.apply("nodes");
    Linear edges = linear.apply("edges");
    return (states, arcs) ->
        new States(nodes.apply(states.nodes), edges.apply(states.requireArcs()));
  }

  /**
   * "Residual Gated Graph ConvNets" with edge states: {@code e' = C e + D h(v) + E h(u)}, and
   * {@code h'(v) = A h(v) + Σ σ(e') B h(u) / Σ σ(e')}.
   */
  private static Layer gatedGcn(Function<String, Linear> linear) {
    Linear self = linear.apply("self");
    Linear message = linear.apply("message");
    Linear edge = linear.apply("edge");
    Linear target = linear.apply("target");
    Linear source = linear.apply("source");
    return (states, arcs) -> {
      Tensor nodes = states.nodes;
      Tensor edges =
          edge.apply(states.requireArcs())
              .add(target.apply(nodes).gather(arcs.targets()))
              .add(source.apply(nodes).gather(arcs.sources()));
      Tensor gates = edges.sigmoid();
      Tensor received = arcs.sum(gates.mul(message.apply(nodes).gather(arcs.sources())));
      return new States(
          self.apply(nodes).add(received.div(arcs.sum(gates).add(GATE_EPSILON))), edges);
    };
  }

  /**
   * The layer of "Masked Label Prediction": a node attends to its arcs, whose keys and values are
   * those of their sources plus a map of their own states.
   */
  private static Layer transformer(Function<String, Linear> linear, int heads) {
    Linear self = linear.apply("self");
    Linear query = linear.apply("query");
    Linear key = linear.apply("key");
    Linear value = linear.apply("value");
    Linear edge = linear.apply("edge");
    return (states, arcs) -> {
      Tensor nodes = states.nodes;
      Tensor edges = edge.apply(states.requireArcs());
      Tensor keys = key.apply(nodes).gather(arcs.sources()).add(edges);
      Tensor values = value.apply(nodes).gather(arcs.sources()).add(edges);
      Tensor received =
          Attention.pairs(arcs.targets(), IntStream.range(0, edges.size(0)).toArray())
              .attend(new Heads(query.apply(nodes), keys, values, heads, 0));
      return new States(self.apply(nodes).add(received), null);
    };
  }
}
