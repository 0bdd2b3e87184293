package io.kindred.embedders.baseline;

import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;

/** The {@code sage} encoder; see {@link SageLayer}. */
public final class Sage extends MessagePassingType {
  @Override
  public String name() {
    return "sage";
  }

  @Override
  public String description() {
    return "a baseline: GraphSAGE, with the mean of the neighbours";
  }

  @Override
  protected MessageLayer layer(Parameters parameters, Options options, GraphFeatures features) {
    return new SageLayer(parameters, options.get(WIDTH));
  }
}
