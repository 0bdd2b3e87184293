package io.kindred.embedders.gated;

import static io.kindred.embedders.retrieval.RetrievalOptions.byPreset;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.retrieval.RetrievalOptions;
import java.util.List;

/** The {@code gated} encoder. */
public final class GatedEncoderType extends GraphNetworkType {
  /** Its name in {@link Encoders}. */
  public static final String NAME = "gated";

  static final EncoderOption<Integer> WIDTH =
      byPreset(EncoderOption.integer("width", 16, new Range(1, 512), "of a node's state"), 10);
  static final EncoderOption<Integer> MESSAGE_WIDTH =
      EncoderOption.integer("message-width", 16, new Range(1, 1024), "of a message")
          .defaultingTo(GatedEncoderType::messageWidth);
  static final EncoderOption<Integer> LAYERS =
      byPreset(
          EncoderOption.integer("layers", 2, new Range(1, 16), "rounds of message passing"), 3);

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "GraphHash's gated message passing";
  }

  @Override
  public Accepts accepts(Options options) {
    return Accepts.ANY;
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        RetrievalOptions.PRESET,
        WIDTH,
        MESSAGE_WIDTH,
        LAYERS,
        byPreset(NetworkOptions.DIMENSION, 10),
        byPreset(NetworkOptions.STRUCTURE, false));
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    return new GatedNetwork(parameters, options, features);
  }

  private static int messageWidth(Options options) {
    boolean paper = options.get(RetrievalOptions.PRESET) == RetrievalOptions.Preset.PAPER;
    return (paper ? 2 : 1) * options.get(WIDTH);
  }
}
