package io.kindred.embedders.baseline;

import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * The layer of "How Powerful are Graph Neural Networks?", with edge labels as GINE in "Strategies
 * for Pre-training Graph Neural Networks": {@code MLP((1 + ε) h(v) + Σ ReLU(h(u) + e(u, v)))}.
 */
public final class GinLayer implements MessageLayer {
  private final @Nullable Embedding edges;
  private final Parameter epsilon;
  private final Mlp update;

  /**
   * Declares the weights.
   *
   * @param edgeLabels the size of their vocabulary, or 0 for plain GIN, which sums {@code h(u)}
   */
  public GinLayer(Parameters parameters, int width, int edgeLabels) {
    edges = edgeLabels > 0 ? new Embedding(parameters.scope("edges"), edgeLabels, width) : null;
    epsilon = parameters.declare("epsilon", Initializer.ZEROS, 1);
    update = new Mlp(parameters.scope("update"), width, width, width);
  }

  @Override
  public Tensor apply(Tensor states, Neighbourhoods arcs) {
    Tape tape = states.tape();
    Tensor messages = states.gather(arcs.sources());
    if (edges != null) {
      messages = messages.add(edges.apply(tape, arcs.labels())).relu();
    }
    return update.apply(states.mul(tape.of(epsilon).add(1)).add(arcs.sum(messages)));
  }
}
