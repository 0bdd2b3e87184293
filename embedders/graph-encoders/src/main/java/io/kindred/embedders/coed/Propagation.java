package io.kindred.embedders.coed;

import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The two propagation matrices of equation 2, as weights on arcs. The fuzzy Laplacian has {@code
 * exp(iθ)} on each edge; its real part is {@code A_in}, and its imaginary part {@code A_out =
 * A_inᵀ}. With D the row sums, {@code P_in = D_in^-½ A_in D_out^-½} and {@code P_out = P_inᵀ}.
 * Gradients reach the angles through the degrees too.
 */
public final class Propagation {
  /** A degree below this counts as none. */
  private static final float TINY = 1e-6f;

  /** The magnetic Laplacian's phase on an arc, 2πq for q = 1/4. */
  private static final float PHASE = (float) (Math.PI / 2);

  /** How angles become weights. */
  public enum Form {
    /** The paper's: cos θ and sin θ. */
    FUZZY,
    /** Their squares, which sum to 1. */
    SQUARED,
    /**
     * The contrast of appendix F: the real and imaginary parts of the magnetic Laplacian, each of
     * which blends what comes in with what goes out.
     */
    MAGNETIC
  }

  /** Each node's {@code P_in F} and {@code P_out F}. */
  public record Messages(Tensor incoming, Tensor outgoing) {}

  private final int nodes;
  private final int[] senders;
  private final int[] receivers;
  private final Tensor inWeights;
  private final Tensor outWeights;

  /**
   * Weighs a graph's edges.
   *
   * @param angles {@code [edges, 1]}, in place of the graph's own
   * @param loops whether each node sends to itself with weight 1
   */
  public Propagation(FuzzyGraph graph, Tensor angles, Form form, boolean loops) {
    nodes = graph.nodes();
    int[] selves = IntStream.range(0, loops ? nodes : 0).toArray();
    senders = concat(graph.sources(), graph.targets(), selves);
    receivers = concat(graph.targets(), graph.sources(), selves);
    // As a sine, the cosine of a float's π/2 is exactly 0.
    Tensor along = angles.neg().add(FuzzyGraph.REVERSED).sin();
    Tensor against = angles.sin();
    if (form == Form.SQUARED) {
      along = along.square();
      against = against.square();
    }
    Tensor ones = angles.tape().full(1, selves.length, 1);
    Tensor in = Tensor.concat(0, along, against, ones);
    Tensor out = Tensor.concat(0, against, along, ones);
    if (form == Form.MAGNETIC) {
      Tensor symmetric = normalise(in.add(out).mul(0.5f), receivers, senders);
      Tensor phases = in.sub(out).mul(PHASE);
      inWeights = symmetric.mul(phases.cos());
      outWeights = symmetric.mul(phases.sin());
    } else {
      inWeights = normalise(in, receivers, senders);
      outWeights = normalise(out, receivers, senders);
    }
  }

  /** Propagates {@code [nodes, width]} states. */
  public Messages apply(Tensor states) {
    Tensor sent = states.gather(senders);
    return new Messages(
        sent.mul(inWeights).segmentSum(receivers, nodes),
        sent.mul(outWeights).segmentSum(receivers, nodes));
  }

  /** Divides each entry by the roots of its row's and its column's sum. */
  private Tensor normalise(Tensor weights, int[] rows, int[] columns) {
    return weights
        .mul(inverseRoot(weights.segmentSum(rows, nodes)).gather(rows))
        .mul(inverseRoot(weights.segmentSum(columns, nodes)).gather(columns));
  }

  /** 0 for a degree of 0, with a gradient of 0. */
  private static Tensor inverseRoot(Tensor degrees) {
    Tensor bounded = degrees.maximum(degrees.tape().full(TINY));
    Tensor present = degrees.detach().relu().div(bounded.detach());
    return present.div(bounded.sqrt());
  }

  private static int[] concat(int[]... parts) {
    return Arrays.stream(parts).flatMapToInt(Arrays::stream).toArray();
  }
}
