package io.kindred.embedders.wire;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.Parameters;
import io.kindred.storage.KindredException;
import java.util.List;

/** The {@code wire} encoder; see {@link WireNetwork}. */
public final class Wire extends GraphNetworkType {
  /** The transformer that the rotations are put into. */
  enum Host {
    TRANSFORMER,
    GPS,
    SGFORMER
  }

  /** How queries meet keys. */
  enum AttentionKind {
    SOFTMAX,
    /** ReLU features of the rotated queries and keys. */
    LINEAR,
    /** Rotations of their ReLU features. */
    LINEAR_ROTATED_AFTER,
    BIG_BIRD,
    /** SGFormer's own. */
    SIMPLE
  }

  /** What has the same frequencies. */
  enum Sharing {
    NONE,
    LAYERS,
    HEADS,
    ALL
  }

  /** The heat kernel takes the whole spectrum of the Laplacian, in cubic time. */
  private static final int MOST_NODES_WAVELET = 512;

  /** The most nodes of softmax attention, random walks and nearest neighbours: all quadratic. */
  private static final int MOST_NODES = 4096;

  static final EncoderOption<Host> HOST =
      EncoderOption.choice("host", Host.GPS, "the transformer").forPrediction(Host.TRANSFORMER);
  static final EncoderOption<AttentionKind> ATTENTION =
      EncoderOption.choice("attention", AttentionKind.LINEAR, "its kind")
          .forPrediction(AttentionKind.SOFTMAX)
          .defaultWhere(options -> options.get(HOST) == Host.SGFORMER, AttentionKind.SIMPLE);
  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 16, new Range(2, 1024), "of a node's state and of the MLPs")
          .forPrediction(32);
  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer("layers", 2, new Range(1, 32), "blocks").forPrediction(4);
  static final EncoderOption<Integer> HEADS =
      EncoderOption.integer("heads", 1, new Range(1, 64), "of attention");
  static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "of the results of attention and of the MLPs");
  static final EncoderOption<Boolean> BATCH_NORM =
      EncoderOption.flag("batch-norm", true, "whether the host gps normalises its branches");
  static final EncoderOption<NodeCoordinates> COORDINATES =
      EncoderOption.choice("coordinates", NodeCoordinates.RANDOM_WALK, "of a node")
          .forPrediction(NodeCoordinates.EIGENVECTORS);
  static final EncoderOption<Integer> ROTARY =
      EncoderOption.integer("rotary", 5, new Range(0, 64), "m, the coordinates that set angles");
  static final EncoderOption<Integer> ABSOLUTE =
      EncoderOption.integer(
          "absolute", 5, new Range(0, 64), "the coordinates that are also inputs");
  static final EncoderOption<Boolean> ORIENT =
      EncoderOption.flag(
              "orient",
              true,
              "whether eigenvectors are given one sign, or zeroed if they have none")
          .forPrediction(false);
  static final EncoderOption<Integer> NEIGHBOURS =
      EncoderOption.integer(
              "neighbours",
              0,
              new Range(0, 256),
              "takes node attributes as points, and coordinates from this many nearest of each")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);
  static final EncoderOption<Frequencies> FREQUENCIES =
      EncoderOption.choice("frequency-start", Frequencies.UNIFORM, "how the frequencies start");
  static final EncoderOption<Double> FREQUENCY_SCALE =
      EncoderOption.number("frequency-scale", 1, "their size at the start");
  static final EncoderOption<Boolean> LEARN_FREQUENCIES =
      EncoderOption.flag("learn-frequencies", true, "whether they are trained");
  static final EncoderOption<Sharing> SHARE =
      EncoderOption.choice("share", Sharing.NONE, "what has the same frequencies");
  static final EncoderOption<Readout> POOLING =
      EncoderOption.choice("pooling", Readout.MEAN, "the readout")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  @Override
  public String name() {
    return "wire";
  }

  @Override
  public String description() {
    return "a graph transformer with rotary positions, and softmax or linear attention";
  }

  @Override
  public Accepts accepts(Options options) {
    Accepts reads = Accepts.ANY.ignoringDirection();
    return (options.get(HOST) == Host.GPS ? reads : reads.ignoringEdgeLabels())
        .upTo(
            options.get(COORDINATES) == NodeCoordinates.WAVELET ? MOST_NODES_WAVELET : MOST_NODES);
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        HOST,
        ATTENTION,
        WIDTH,
        LAYERS,
        HEADS,
        DROPOUT,
        BATCH_NORM,
        COORDINATES,
        ROTARY,
        ABSOLUTE,
        ORIENT,
        NEIGHBOURS,
        FREQUENCIES,
        FREQUENCY_SCALE,
        LEARN_FREQUENCIES,
        SHARE,
        POOLING);
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    if (options.get(WIDTH) % (2 * options.get(HEADS)) != 0) {
      throw new KindredException(
          "the option heads must cut the width of %d into even parts, and %d does not"
              .formatted(options.get(WIDTH), options.get(HEADS)));
    }
    if ((neighbours(options) > 0 || options.get(COORDINATES).needsPoints())
        && features.attributeWidth() == 0) {
      throw new KindredException(
          "these options take the nodes' numeric attributes as points, and the graphs have none");
    }
    return new WireNetwork(parameters, options, features);
  }

  static int neighbours(Options options) {
    return options.purpose().isRetrieval() ? 0 : options.get(NEIGHBOURS);
  }
}
