package io.kindred.embedders.baseline;

import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;

/** The {@code gcn} encoder; see {@link GcnLayer}. */
public final class Gcn extends MessagePassingType {
  @Override
  public String name() {
    return "gcn";
  }

  @Override
  public String description() {
    return "a baseline: graph convolution";
  }

  @Override
  protected MessageLayer layer(Parameters parameters, Options options, GraphFeatures features) {
    return new GcnLayer(parameters, options.get(WIDTH));
  }
}
