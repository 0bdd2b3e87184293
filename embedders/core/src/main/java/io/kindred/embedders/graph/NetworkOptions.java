package io.kindred.embedders.graph;

import io.kindred.embedders.TrainingSettings;
import java.util.List;

/** The options that every graph network has. An architecture may list one with another default. */
public final class NetworkOptions {
  public static final EncoderOption<Boolean> STRUCTURE =
      EncoderOption.flag("structure", true, "whether nodes get ring and degree features");
  public static final EncoderOption<Boolean> CANONICAL =
      EncoderOption.flag("canonical", true, "whether graphs are put in a canonical order first");
  public static final EncoderOption<Integer> DIMENSION =
      EncoderOption.integer(
              "dimension", 24, new TrainingSettings.Range(1, 256), "a node's coordinates")
          .onlyFor(Purpose::isRetrieval);
  public static final EncoderOption<Integer> HEAD_LAYERS =
      EncoderOption.integer(
              "head-layers", 1, new TrainingSettings.Range(0, 8), "the head's hidden layers")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  static final List<EncoderOption<?>> ALL = List.of(STRUCTURE, CANONICAL, DIMENSION, HEAD_LAYERS);

  private NetworkOptions() {}
}
