package io.kindred.embedders.mag;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.nn.Parameters;
import io.kindred.storage.KindredException;
import java.util.List;

/** The {@code mag} encoder; see {@link MagNetwork}. */
public final class Mag extends GraphNetworkType {
  /** What attention runs over. */
  enum TokenKind {
    /** MAGE. */
    EDGES,
    /** MAGN. */
    NODES
  }

  /** What comes before attention and before the MLP. Both normalise channels only. */
  enum Norm {
    LAYER,
    BATCH
  }

  /** What follows attention. */
  enum MlpKind {
    PLAIN,
    SWIGLU,
    NONE
  }

  /** The most tokens of a graph under unmasked attention, whose time is quadratic. */
  static final int MOST_TOKENS = 4096;

  static final EncoderOption<TokenKind> TOKENS =
      EncoderOption.choice("tokens", TokenKind.EDGES, "what attention runs over");
  static final EncoderOption<String> BLOCKS =
      EncoderOption.text("blocks", "MM", "M is masked attention, S unmasked, P pooling")
          .forPrediction("MSMP")
          .requiring(
              blocks -> blocks.matches("[MS]{1,32}(PS{0,8})?"),
              "up to 32 of M and S, then perhaps P and up to 8 S, as in MSMP");
  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 16, new Range(1, 1024), "of a token").forPrediction(32);
  static final EncoderOption<Integer> HEADS =
      EncoderOption.integer("heads", 2, new Range(1, 64), "of attention").forPrediction(4);
  static final EncoderOption<Norm> NORM =
      EncoderOption.choice("norm", Norm.LAYER, "before a branch");
  static final EncoderOption<MlpKind> MLP =
      EncoderOption.choice("mlp", MlpKind.PLAIN, "after attention");
  static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "of a block's two branches");
  static final EncoderOption<Integer> SEEDS =
      EncoderOption.integer("seeds", 1, new Range(1, 256), "the queries of P, which are averaged")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  @Override
  public String name() {
    return "mag";
  }

  @Override
  public String description() {
    return "masked attention over edges or nodes: for graphs with edge labels";
  }

  @Override
  public Accepts accepts(Options options) {
    boolean edges = options.get(TOKENS) == TokenKind.EDGES;
    Accepts reads = edges ? Accepts.ANY : Accepts.ANY.ignoringEdgeLabels().ignoringDirection();
    return attendsGlobally(options) ? reads.upTo(edges ? MOST_TOKENS / 4 : MOST_TOKENS) : reads;
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(TOKENS, BLOCKS, WIDTH, HEADS, NORM, MLP, DROPOUT, SEEDS);
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    if (options.get(WIDTH) % options.get(HEADS) != 0) {
      throw new KindredException(
          "the option heads must divide the width of %d, and %d does not"
              .formatted(options.get(WIDTH), options.get(HEADS)));
    }
    if (options.purpose().isRetrieval() && options.get(BLOCKS).contains("P")) {
      throw new KindredException(
          "the option blocks takes no P for retrieval, which keeps each node");
    }
    return new MagNetwork(parameters, options, features);
  }

  /** The blocks before any P. */
  static String encoderBlocks(Options options) {
    return options.get(BLOCKS).replaceFirst("P.*", "");
  }

  static boolean attendsGlobally(Options options) {
    return encoderBlocks(options).contains("S");
  }
}
