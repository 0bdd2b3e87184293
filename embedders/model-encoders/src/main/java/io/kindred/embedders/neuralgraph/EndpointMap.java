package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * A linear map of {@code [v_i, v_j]} for each link from j to i. Each half is applied once a node,
 * not once a link.
 */
final class EndpointMap {
  private final Linear ofTarget;
  private final Linear ofSource;

  EndpointMap(Parameters parameters, int inputs, int outputs) {
    ofTarget = new Linear(parameters.scope("target"), inputs, outputs);
    ofSource = new Linear(parameters.scope("source"), inputs, outputs);
  }

  /** From {@code [nodes, inputs]} to {@code [links, outputs]}. */
  Tensor apply(Tensor nodes, MessagePairs links) {
    return ofTarget
        .apply(nodes)
        .gather(links.targets())
        .add(ofSource.apply(nodes).gather(links.sources()));
  }
}
