package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * A gated recurrent unit in PyTorch's form, for input x and state h.
 *
 * <pre>
 * r = sigmoid(R [x, h]);  z = sigmoid(Z [x, h]);  n = tanh(N x + r * (M h))
 * h' = (1 - z) * n + z * h</pre>
 */
@PublicApi(Tier.ADVANCED)
public final class GruCell {
  private final Linear reset;
  private final Linear update;
  private final Linear fromInput;
  private final Linear fromState;

  public GruCell(Parameters parameters, int inputs, int hidden) {
    reset = new Linear(parameters.scope("reset"), inputs + hidden, hidden);
    update = new Linear(parameters.scope("update"), inputs + hidden, hidden);
    fromInput = new Linear(parameters.scope("input"), inputs, hidden);
    fromState = new Linear(parameters.scope("state"), hidden, hidden);
  }

  /** The next state, from {@code [..., inputs]} and {@code [..., hidden]}. */
  public Tensor apply(Tensor input, Tensor state) {
    Tensor both = Tensor.concat(-1, input, state);
    Tensor remembered = reset.apply(both).sigmoid().mul(fromState.apply(state));
    Tensor candidate = fromInput.apply(input).add(remembered).tanh();
    return candidate.add(update.apply(both).sigmoid().mul(state.sub(candidate)));
  }
}
