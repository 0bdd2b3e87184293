package io.kindred.embedders.wskan;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.storage.KindredException;
import java.util.List;

/**
 * The shape of a WS-KAN network.
 *
 * @param hidden the width of node and edge states
 * @param positions whether nodes and edges get positional embeddings
 * @param backward whether messages also run against the edges
 */
public record WsKanArchitecture(
    int hidden, int layers, double dropout, boolean positions, boolean backward) {
  /** Small enough to train on one core in minutes; the paper has 128 and 4. */
  public static final WsKanArchitecture DEFAULT = sized(32, 3).withDropout(0.2);

  private static final EncoderOption<Integer> HIDDEN =
      EncoderOption.integer(
          "hidden", DEFAULT.hidden, new Range(2, 1024), "the width of node and edge states");
  private static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer(
          "layers", DEFAULT.layers, new Range(1, 32), "the rounds of message passing");
  private static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", DEFAULT.dropout, "the dropout in training");
  private static final EncoderOption<Boolean> POSITIONS =
      EncoderOption.flag("positions", true, "whether nodes and edges get positional embeddings");
  private static final EncoderOption<Boolean> BACKWARD =
      EncoderOption.flag("backward", true, "whether messages also run against the edges");

  static final List<EncoderOption<?>> OPTIONS =
      List.of(HIDDEN, LAYERS, DROPOUT, POSITIONS, BACKWARD);

  public WsKanArchitecture {
    if (hidden < 2 || layers < 1 || !(dropout >= 0 && dropout < 1)) {
      throw new KindredException(
          "WS-KAN needs hidden >= 2, layers >= 1 and dropout below 1, not %s, %s and %s"
              .formatted(hidden, layers, dropout));
    }
  }

  /** With positions and both directions, and without dropout. */
  public static WsKanArchitecture sized(int hidden, int layers) {
    return new WsKanArchitecture(hidden, layers, 0, true, true);
  }

  public WsKanArchitecture withDropout(double rate) {
    return new WsKanArchitecture(hidden, layers, rate, positions, backward);
  }

  public WsKanArchitecture withoutPositions() {
    return new WsKanArchitecture(hidden, layers, dropout, false, backward);
  }

  public WsKanArchitecture forwardOnly() {
    return new WsKanArchitecture(hidden, layers, dropout, positions, false);
  }

  static WsKanArchitecture of(TrainingSettings settings) {
    return new WsKanArchitecture(
        HIDDEN.valueIn(settings),
        LAYERS.valueIn(settings),
        DROPOUT.valueIn(settings),
        POSITIONS.valueIn(settings),
        BACKWARD.valueIn(settings));
  }

  /** A stored network only infers, so its dropout is not kept. */
  static WsKanArchitecture read(EncoderFile file) {
    return new WsKanArchitecture(
        file.intSetting("hidden"),
        file.intSetting("layers"),
        0,
        file.booleanSetting("positions"),
        file.booleanSetting("backward"));
  }

  void write(EncoderFile.Builder file) {
    file.setting("hidden", hidden)
        .setting("layers", layers)
        .setting("positions", positions)
        .setting("backward", backward);
  }
}
