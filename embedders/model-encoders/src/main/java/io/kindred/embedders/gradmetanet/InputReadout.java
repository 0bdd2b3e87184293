package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * A linear map of the output neurons' states, input by input. The paper's sets come from any
 * inputs, so its head ignores their order. An encoder's inputs are fixed, and what a network does
 * at which of them is most of what tells it from others.
 */
final class InputReadout {
  private final int inputs;
  private final Linear map;

  InputReadout(Parameters parameters, int inputs, int width) {
    this.inputs = inputs;
    map = new Linear(parameters, inputs * width, width);
  }

  /** From {@code [sets, neurons, rows, width]} to {@code [sets, width]}. Tokens are averaged. */
  Tensor apply(NeuronLayout layout, Tensor rows) {
    NeuronLayout.Space outputs = layout.outputs();
    int sets = rows.size(0);
    Tensor byInput =
        rows.slice(1, outputs.first(), outputs.first() + outputs.size())
            .mean(1)
            .reshape(sets, inputs, -1, rows.size(3))
            .mean(2);
    // What all inputs share is in the invariant head, and here it would drown the rest.
    return map.apply(byInput.sub(byInput.mean(1).unsqueeze(1)).reshape(sets, -1));
  }
}
