package io.kindred.embedders.nnformer;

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
import io.kindred.embedders.position.NodePositions;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.stream.Stream;

/** The {@code nn-former} encoder; see {@link NnFormerNetwork}. */
public final class NnFormer extends GraphNetworkType {
  /** For a relation that may hold between all pairs of nodes. */
  private static final int MOST_NODES_FOR_DENSE = 1024;

  /** The paper's two predictors. */
  enum Model {
    /** Reads types of operations, and predicts from a class token. */
    ACCURACY,
    /** Reads attributes and shapes too, and predicts from the nodes' sum and their totals. */
    LATENCY
  }

  static final EncoderOption<Model> MODEL =
      EncoderOption.choice("model", Model.ACCURACY, "what is read, and read out");
  static final EncoderOption<String> OPERATIONS =
      EncoderOption.text(
          "operations", "", "the known types, such as Conv,Relu; by default all seen");
  static final EncoderOption<Boolean> NEEDS_SHAPES =
      EncoderOption.flag(
          "needs-shapes", false, "refuses graphs without shapes; set if all in training have them");
  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 24, new Range(4, 1024), "of a node's state")
          .requiring(width -> width % SiblingAttention.HEADS == 0, "a multiple of 4")
          .forPrediction(32);
  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer("layers", 2, new Range(1, 32), "transformer blocks")
          .defaultWhere(NnFormer::predictsAccuracy, 4);
  static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "the share of states dropped")
          .forPrediction(0.05)
          .defaultWhere(NnFormer::predictsAccuracy, 0.1);
  static final EncoderOption<String> MASKS =
      EncoderOption.text(
              "masks", "children,parents,co-parents,siblings", "what the heads see: " + Kin.NAMES)
          .requiring(text -> Kin.listsOneTwoOrFour(text), "1, 2 or 4 of " + Kin.NAMES);
  static final EncoderOption<String> BRANCHES =
      EncoderOption.text(
              "branches", "children,parents", "the feed-forward's graph branches, or none")
          .requiring(
              text -> text.equals("none") || Kin.listsOneTwoOrFour(text),
              "none, or 1, 2 or 4 of " + Kin.NAMES);
  static final EncoderOption<GraphFeedForward.Aggregation> AGGREGATION =
      EncoderOption.choice("aggregation", GraphFeedForward.Aggregation.SUM, "within a branch");
  static final EncoderOption<Boolean> PRODUCT =
      EncoderOption.flag("product", false, "whether the branches multiply rather than add");
  static final EncoderOption<NodePositions.Kind> POSITION =
      EncoderOption.choice("position", NodePositions.Kind.NONE, "an encoding of the nodes");
  static final EncoderOption<Boolean> DEPTH =
      EncoderOption.flag("depth", false, "whether nodes are told their depth");
  static final EncoderOption<Boolean> SIZE_TOKEN =
      predicting(EncoderOption.flag("size-token", false, "whether the class token reads the size"));

  /** The paper's 0.2 is for accuracies, which spread by about 0.1; targets here spread by 1. */
  static final EncoderOption<Double> RANKING =
      predicting(EncoderOption.number("ranking", 0, "the weight of the ranking loss"))
          .defaultWhere(NnFormer::predictsAccuracy, 2.0);

  static final EncoderOption<Double> CONSISTENCY =
      predicting(EncoderOption.number("consistency", 0, "the weight of the consistency loss"))
          .defaultWhere(NnFormer::predictsAccuracy, 1.0);

  private static <T> EncoderOption<T> predicting(EncoderOption<T> option) {
    return option.onlyFor(purpose -> purpose == Purpose.PREDICTION);
  }

  static boolean predictsAccuracy(Options options) {
    return !options.purpose().isRetrieval() && options.get(MODEL) == Model.ACCURACY;
  }

  @Override
  public String name() {
    return "nn-former";
  }

  @Override
  public String description() {
    return "architectures: ONNX models and NAS cells, with their accuracy and latency";
  }

  @Override
  public Accepts accepts(Options options) {
    boolean dense =
        Stream.of(MASKS, BRANCHES)
            .flatMap(option -> Kin.parse(options.get(option)).stream())
            .anyMatch(Kin::isDense);
    int mostNodes = dense ? MOST_NODES_FOR_DENSE : Integer.MAX_VALUE;
    return Accepts.ANY
        .acyclic()
        .ignoringEdgeLabels()
        .upTo(Math.min(mostNodes, options.get(POSITION).mostNodes()));
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        MODEL,
        OPERATIONS,
        NEEDS_SHAPES,
        WIDTH,
        LAYERS,
        DROPOUT,
        MASKS,
        BRANCHES,
        AGGREGATION,
        PRODUCT,
        POSITION,
        DEPTH,
        SIZE_TOKEN,
        RANKING,
        CONSISTENCY,
        NetworkOptions.STRUCTURE.withDefault(false),
        NetworkOptions.HEAD_LAYERS.defaultWhere(NnFormer::predictsAccuracy, 0),
        TrainingOptions.RATE.forPrediction(0.003),
        TrainingOptions.SCHEDULE.defaultWhere(
            NnFormer::predictsAccuracy, TrainingOptions.Fall.COSINE),
        TrainingOptions.DECAY.forPrediction(0.01),
        TrainingOptions.AVERAGE.defaultWhere(NnFormer::predictsAccuracy, 0.99));
  }

  @Override
  public Options fit(Options options, List<Graph> graphs) {
    Options fitted =
        options.get(MODEL) == Model.LATENCY && graphs.stream().allMatch(Operation::anyShapeIn)
            ? options.with(NEEDS_SHAPES, true)
            : options;
    return fitted.get(OPERATIONS).isEmpty()
        ? fitted.with(OPERATIONS, OperationStem.typesIn(graphs))
        : fitted;
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    return new NnFormerNetwork(parameters, options, features);
  }
}
