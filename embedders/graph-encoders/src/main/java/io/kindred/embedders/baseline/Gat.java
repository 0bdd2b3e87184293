package io.kindred.embedders.baseline;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;
import java.util.List;
import java.util.stream.Stream;

/** The {@code gat} encoder; see {@link GatLayer}. */
public final class Gat extends MessagePassingType {
  private static final EncoderOption<Integer> HEADS =
      EncoderOption.integer("heads", 4, new TrainingSettings.Range(1, 64), "of attention");

  @Override
  public String name() {
    return "gat";
  }

  @Override
  public String description() {
    return "a baseline: attention over the neighbours";
  }

  @Override
  public List<EncoderOption<?>> options() {
    return Stream.concat(super.options().stream(), Stream.of(HEADS)).toList();
  }

  @Override
  protected MessageLayer layer(Parameters parameters, Options options, GraphFeatures features) {
    return new GatLayer(parameters, options.get(WIDTH), options.get(HEADS));
  }
}
