package io.kindred.embedders.coed;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.nn.Parameters;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.List;

/**
 * The {@code coed} encoder; see {@link CoedNetwork}. By default its angles are the edges' own
 * directions. Learned angles belong to one graph, of which training needs many samples.
 */
public final class Coed extends GraphNetworkType {
  /** Where the angles come from. */
  enum Directions {
    /** An arc points all its way; an undirected edge, or a pair of opposite arcs, neither way. */
    GIVEN,
    /** An edge's label is its angle: 0 from source to target, π/2 the other way. */
    LABELS,
    /** Every edge is undirected. */
    NONE,
    /** One learned angle for each edge. */
    LEARNED,
    /** One learned angle for each edge in each layer. */
    LEARNED_PER_LAYER;

    boolean areLearned() {
      return this == LEARNED || this == LEARNED_PER_LAYER;
    }
  }

  /** Its eigenvectors take a decomposition of twice as many rows. */
  private static final int MOST_NODES_FOR_EIGENVECTORS = 512;

  /** The training and the validation part of one graph's nodes are no ensemble. */
  private static final int FEWEST_SAMPLES = 3;

  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 32, new Range(1, 1024), "of a node's state").forPrediction(64);
  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer("layers", 2, new Range(1, 32), "rounds of message passing");
  static final EncoderOption<Directions> DIRECTIONS =
      EncoderOption.choice("directions", Directions.GIVEN, "where the angles come from");
  static final EncoderOption<LearnedAngles.Names> NAMES =
      EncoderOption.choice(
          "names", LearnedAngles.Names.NUMBERS, "what a learned angle's ends go by");
  static final EncoderOption<String> PAIRS =
      EncoderOption.text("pairs", "", "the edges that learn, such as 0:1,0:2; by default all seen");
  static final EncoderOption<Double> ANGLE_SPEED =
      EncoderOption.number("angle-speed", 10, "the angles' learning rate, as a multiple of rate")
          .requiring(speed -> speed > 0, "above 0");
  static final EncoderOption<Propagation.Form> LAPLACIAN =
      EncoderOption.choice("laplacian", Propagation.Form.FUZZY, "how angles weigh messages");
  static final EncoderOption<Double> ALPHA =
      EncoderOption.number("alpha", 0.5, "the share of incoming messages against outgoing ones")
          .requiring(alpha -> alpha <= 1, "at most 1");
  static final EncoderOption<Boolean> LOOPS =
      EncoderOption.flag("loops", false, "whether each node is also its own neighbour");
  static final EncoderOption<Boolean> SELF =
      EncoderOption.flag("self", true, "whether a layer transforms the node's own state");
  static final EncoderOption<Boolean> UNIT_ROWS =
      EncoderOption.flag("unit-rows", false, "whether each layer's states get length 1");
  static final EncoderOption<CoedNetwork.Jumping> JUMPING =
      EncoderOption.choice("jumping", CoedNetwork.Jumping.CONCATENATE, "how layers are combined")
          .forPrediction(CoedNetwork.Jumping.NONE);
  static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "the share of states dropped");
  static final EncoderOption<Boolean> EDGES =
      EncoderOption.flag("edges", true, "whether nodes are told their edges' labels")
          .forPrediction(false);
  static final EncoderOption<Integer> EIGENVECTORS =
      EncoderOption.integer("eigenvectors", 0, new Range(0, 64), "of the Laplacian, as positions")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  @Override
  public String name() {
    return "coed";
  }

  @Override
  public String description() {
    return "directed graphs, and learned edge directions on one fixed graph";
  }

  @Override
  public Accepts accepts(Options options) {
    Directions directions = options.get(DIRECTIONS);
    Accepts any =
        eigenvectors(options) > 0 ? Accepts.ANY.upTo(MOST_NODES_FOR_EIGENVECTORS) : Accepts.ANY;
    if (directions == Directions.LABELS) {
      return any;
    }
    Accepts labelled = options.get(EDGES) ? any : any.ignoringEdgeLabels();
    return directions == Directions.GIVEN ? labelled : labelled.ignoringDirection();
  }

  static int eigenvectors(Options options) {
    return options.purpose().isRetrieval() ? 0 : options.get(EIGENVECTORS);
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        WIDTH,
        LAYERS,
        DIRECTIONS,
        NAMES,
        PAIRS,
        ANGLE_SPEED,
        LAPLACIAN,
        ALPHA,
        LOOPS,
        SELF,
        UNIT_ROWS,
        JUMPING,
        DROPOUT,
        EDGES,
        EIGENVECTORS,
        NetworkOptions.STRUCTURE.forPrediction(false),
        // Nodes that go by their numbers gain nothing from another order.
        NetworkOptions.CANONICAL.defaultWhere(Coed::learnsByNumbers, false),
        NetworkOptions.HEAD_LAYERS.withDefault(0));
  }

  private static boolean learnsByNumbers(Options options) {
    return options.get(DIRECTIONS).areLearned()
        && options.get(NAMES) == LearnedAngles.Names.NUMBERS;
  }

  @Override
  public Options fit(Options options, List<Graph> graphs) {
    if (!options.get(DIRECTIONS).areLearned() || !options.get(PAIRS).isEmpty()) {
      return options;
    }
    if (learnsByNumbers(options) && options.purpose().isRetrieval()) {
      throw new KindredException(
          "retrieval renumbers nodes, so learned directions need names=labels");
    }
    if (graphs.size() < FEWEST_SAMPLES) {
      throw new KindredException(
          "learning directions needs many samples of a graph, as one would only be memorised;"
              + " for a single one, keep directions=given");
    }
    return options.with(PAIRS, LearnedAngles.pairsIn(graphs, options.get(NAMES)));
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    return new CoedNetwork(parameters, options, features);
  }

  /**
   * The angles that a model of this encoder gives a graph's edges, for each layer that has its own.
   *
   * @throws KindredException if the model is of another encoder, or cannot take the graph
   */
  public static List<FuzzyGraph> directions(GraphModel model, Graph graph) {
    if (!(model.network() instanceof CoedNetwork network)) {
      throw new KindredException("only the encoder coed has edge directions");
    }
    return network.directions(graph);
  }
}
