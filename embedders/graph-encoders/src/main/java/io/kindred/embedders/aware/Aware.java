package io.kindred.embedders.aware;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.nn.Parameters;
import java.util.List;

/** The {@code aware} encoder; see {@link AwareNetwork}. */
public final class Aware extends GraphNetworkType {
  /** How a node weighs the walks that arrive from its neighbours. */
  enum WalkWeighting {
    /** The paper's attention. */
    LEARNED,
    /** Attention whose matrix is zero. */
    MEAN,
    /** A plain sum, as in the N-gram graph. */
    UNIT
  }

  /** The paper's σ. */
  enum Activation {
    SIGMOID,
    LINEAR
  }

  static final String NAME = "aware";

  static final EncoderOption<Integer> WALK_LENGTH =
      EncoderOption.integer("walk-length", 3, new Range(1, 16), "T, the nodes of the longest walk");
  static final EncoderOption<Integer> EMBEDDING_WIDTH =
      EncoderOption.integer("embedding-width", 32, new Range(1, 1024), "r, of a node's attributes");
  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 24, new Range(1, 1024), "r', of the walks of one length")
          .forPrediction(64);
  static final EncoderOption<Boolean> EDGE_COUNTS =
      EncoderOption.flag(
              "edge-counts", true, "whether a node's edges of each label count as its attributes")
          .forPrediction(false);
  static final EncoderOption<Boolean> LEARN_EMBEDDING =
      EncoderOption.flag("learn-embedding", true, "whether W is trained, or stays random");
  static final EncoderOption<Boolean> VERTEX_WEIGHTING =
      EncoderOption.flag("vertex-weighting", true, "whether there is a W_v");
  static final EncoderOption<WalkWeighting> WALK_WEIGHTING =
      EncoderOption.choice("walk-weighting", WalkWeighting.LEARNED, "W_w");
  static final EncoderOption<Boolean> SUMMARY_WEIGHTING =
      EncoderOption.flag("summary-weighting", true, "whether there is a W_g");
  static final EncoderOption<Activation> ACTIVATION =
      EncoderOption.choice("activation", Activation.SIGMOID, "after W_v and W_g");
  static final EncoderOption<Double> GAIN =
      EncoderOption.number("gain", 1, "the matrices start at this multiple of Glorot's range");
  static final EncoderOption<Boolean> STANDARDISE =
      EncoderOption.flag(
          "standardise", true, "whether each coordinate is standardised by stored statistics");
  static final EncoderOption<Boolean> UNIT_LENGTH =
      EncoderOption.flag("unit-length", false, "whether the graph's vector is scaled to length 1")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "attention over walks: cheap, and its weights explain a match";
  }

  @Override
  public Accepts accepts(Options options) {
    Accepts undirected = Accepts.ANY.ignoringDirection();
    return options.get(EDGE_COUNTS) ? undirected : undirected.ignoringEdgeLabels();
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        WALK_LENGTH,
        EMBEDDING_WIDTH,
        WIDTH,
        EDGE_COUNTS,
        LEARN_EMBEDDING,
        VERTEX_WEIGHTING,
        WALK_WEIGHTING,
        SUMMARY_WEIGHTING,
        ACTIVATION,
        GAIN,
        STANDARDISE,
        UNIT_LENGTH);
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    return new AwareNetwork(parameters, options, features);
  }
}
