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
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TrainingOptions;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.retrieval.RetrievalOptions;
import java.util.List;
import java.util.Map;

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
  static final EncoderOption<Integer> WALKS =
      byPreset(
          EncoderOption.integer(
              "walks", 6, new Range(0, 16), "the lengths of walks that are counted at each node"),
          0);
  static final EncoderOption<Boolean> FOLD =
      byPreset(
              EncoderOption.flag(
                  "fold", false, "whether coordinates are absolute values, or ReLUs"),
              true)
          .onlyFor(Purpose::isRetrieval);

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
        WALKS,
        FOLD,
        byPreset(
            TrainingOptions.RATE.defaultWhere(options -> options.purpose().isRetrieval(), 0.007),
            0.003),
        byPreset(NetworkOptions.DIMENSION, 10),
        byPreset(NetworkOptions.STRUCTURE, false));
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    return new GatedNetwork(parameters, options, features);
  }

  @Override
  public Map<String, Object> optionsOfOlderFiles() {
    return Map.of(WALKS.name(), 0, FOLD.name(), false);
  }

  private static int messageWidth(Options options) {
    boolean paper = options.get(RetrievalOptions.PRESET) == RetrievalOptions.Preset.PAPER;
    return (paper ? 2 : 1) * options.get(WIDTH);
  }
}
