package io.kindred.embedders.baseline;

import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;
import java.util.List;
import java.util.stream.Stream;

/** The {@code gin} encoder; see {@link GinLayer}. */
public final class Gin extends MessagePassingType {
  private static final EncoderOption<Boolean> EDGES =
      EncoderOption.flag("edges", true, "whether messages carry edge labels, as in GINE");

  @Override
  public String name() {
    return "gin";
  }

  @Override
  public String description() {
    return "a baseline: the graph isomorphism network, with edge labels";
  }

  @Override
  public Accepts accepts(Options options) {
    return options.get(EDGES) ? Accepts.ANY.ignoringDirection() : super.accepts(options);
  }

  @Override
  public List<EncoderOption<?>> options() {
    return Stream.concat(super.options().stream(), Stream.of(EDGES)).toList();
  }

  @Override
  protected MessageLayer layer(Parameters parameters, Options options, GraphFeatures features) {
    int edgeLabels = options.get(EDGES) ? features.edgeLabels().size() : 0;
    return new GinLayer(parameters, options.get(WIDTH), edgeLabels);
  }
}
