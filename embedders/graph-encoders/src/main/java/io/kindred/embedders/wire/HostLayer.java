package io.kindred.embedders.wire;

import io.kindred.embedders.baseline.GcnLayer;
import io.kindred.embedders.baseline.GinLayer;
import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.FeedForward;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.MultiHeadAttention;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.TransformerBlock;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One layer of a transformer that takes its attention, rotations included, from outside. */
@FunctionalInterface
interface HostLayer {
  /** SGFormer's share of the graph branch. */
  float GRAPH_WEIGHT = 0.8f;

  Tensor apply(Tensor states, Attention attention, Neighbourhoods arcs);

  /** The plain transformer of the paper's synthetic tasks, which sees no edge. */
  static HostLayer transformer(Parameters parameters, Options options) {
    int width = options.get(Wire.WIDTH);
    TransformerBlock block =
        new TransformerBlock(
            parameters,
            TransformerBlock.Shape.of(width, options.get(Wire.HEADS))
                .withFeedForward(width, FeedForward.Activation.RELU)
                .withDropout(options.get(Wire.DROPOUT).floatValue()));
    return (states, attention, arcs) -> block.apply(states, attention);
  }

  /**
   * "Recipe for a General, Powerful, Scalable Graph Transformer": GINE beside attention, each with
   * a residual and a norm, then an MLP on their sum.
   */
  static HostLayer gps(Parameters parameters, Options options, GraphFeatures features) {
    int width = options.get(Wire.WIDTH);
    float dropout = options.get(Wire.DROPOUT).floatValue();
    GinLayer local = new GinLayer(parameters.scope("local"), width, features.edgeLabels().size());
    MultiHeadAttention global =
        new MultiHeadAttention(parameters.scope("global"), width, options.get(Wire.HEADS));
    FeedForward mlp =
        new FeedForward(parameters.scope("mlp"), width, width, FeedForward.Activation.RELU);
    Function<String, UnaryOperator<Tensor>> norm =
        name ->
            options.get(Wire.BATCH_NORM)
                ? new BatchNorm(parameters.scope(name), width)::apply
                : x -> x;
    UnaryOperator<Tensor> localNorm = norm.apply("local-norm");
    UnaryOperator<Tensor> globalNorm = norm.apply("global-norm");
    UnaryOperator<Tensor> mlpNorm = norm.apply("mlp-norm");
    return (states, attention, arcs) -> {
      Tensor near = localNorm.apply(states.add(local.apply(states, arcs).dropout(dropout)));
      Tensor far = globalNorm.apply(states.add(global.apply(states, attention).dropout(dropout)));
      Tensor both = near.add(far);
      return mlpNorm.apply(both.add(mlp.apply(both).dropout(dropout)));
    };
  }

  /**
   * The whole of "SGFormer: Simplifying and Empowering Transformers for Large-Graph
   * Representations": one round of attention beside a GCN of all the layers.
   */
  static HostLayer sgFormer(Parameters parameters, Options options) {
    int width = options.get(Wire.WIDTH);
    float dropout = options.get(Wire.DROPOUT).floatValue();
    MultiHeadAttention global =
        new MultiHeadAttention(parameters.scope("global"), width, options.get(Wire.HEADS));
    LayerNorm norm = new LayerNorm(parameters.scope("norm"), width);
    List<GcnLayer> convolutions =
        IntStream.range(0, options.get(Wire.LAYERS))
            .mapToObj(layer -> new GcnLayer(parameters.scope("local" + layer), width))
            .toList();
    return (states, attention, arcs) -> {
      Tensor far = norm.apply(states.add(global.apply(states, attention))).dropout(dropout);
      Tensor near = states;
      for (GcnLayer convolution : convolutions) {
        near = near.add(convolution.apply(near, arcs).relu().dropout(dropout));
      }
      return near.mul(GRAPH_WEIGHT).add(far.mul(1 - GRAPH_WEIGHT));
    };
  }
}
