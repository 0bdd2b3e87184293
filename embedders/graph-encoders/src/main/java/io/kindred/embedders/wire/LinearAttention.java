package io.kindred.embedders.wire;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.nn.Heads;
import io.kindred.embedders.tensor.Tensor;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Attention within each graph of a batch that sums keys and values first, and so never forms a
 * matrix of all pairs.
 */
final class LinearAttention {
  private static final float EPSILON = 1e-6f;

  private final int[] sizes;
  private final int[] graphOfNode;
  private final int longest;

  /** Each node's row when every graph is padded to the longest. */
  private final int[] slots;

  LinearAttention(GraphBatch graphs) {
    sizes = graphs.sizes();
    graphOfNode = graphs.graphOfNode();
    longest = graphs.longest();
    slots =
        IntStream.range(0, sizes.length)
            .flatMap(graph -> IntStream.range(graph * longest, graph * longest + sizes[graph]))
            .toArray();
  }

  /**
   * {@code φ(Q) (φ(K)' V) / (φ(Q) · Σ φ(K))} for φ = ReLU.
   *
   * @param afterFeatures changes φ(Q) and φ(K) in the numerator only, as in RoFormer, so that the
   *     denominator stays positive
   */
  Tensor relu(Heads heads, UnaryOperator<Tensor> afterFeatures) {
    Heads features = heads.withQueriesAndKeys(Tensor::relu);
    return numerator(features.withQueriesAndKeys(afterFeatures))
        .div(denominator(features).add(EPSILON));
  }

  /**
   * SGFormer's {@code (n V + Q (K' V)) / (n + Q · Σ K)}, where a graph's Q and K each have a
   * Frobenius norm of 1.
   */
  Tensor simple(Heads heads) {
    Heads unit =
        heads.withQueriesAndKeys(
            x -> x.div(graphSums(x.square().sum(1).unsqueeze(1)).add(EPSILON).sqrt()));
    Tensor nodes = graphSums(heads.values().tape().full(1, slots.length, 1));
    return numerator(unit)
        .add(heads.values().mul(nodes))
        .div(denominator(unit).add(nodes).maximum(nodes.mul(EPSILON)));
  }

  private Tensor numerator(Heads heads) {
    UnaryOperator<Tensor> pad = x -> heads.split(x.padSets(sizes, longest));
    Tensor summary = pad.apply(heads.keys()).transposedMatmul(pad.apply(heads.values()));
    Tensor padded = heads.join(pad.apply(heads.queries()).matmul(summary));
    return padded.reshape(sizes.length * longest, -1).gather(slots);
  }

  /** Each head's sum of weights, repeated in all its columns. */
  private Tensor denominator(Heads heads) {
    Tensor products =
        heads.queries().mul(graphSums(heads.keys())).reshape(slots.length, heads.count(), -1);
    return products.sum(2).unsqueeze(2).broadcastTo(products.shape()).reshape(slots.length, -1);
  }

  /** For each node, the sum over its graph. */
  private Tensor graphSums(Tensor x) {
    return x.segmentSum(graphOfNode, sizes.length).gather(graphOfNode);
  }
}
