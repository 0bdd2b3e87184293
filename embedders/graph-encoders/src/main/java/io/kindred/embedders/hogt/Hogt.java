package io.kindred.embedders.hogt;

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
import java.util.List;

/**
 * The {@code hogt} encoder; see {@link HogtNetwork}. To predict, its communities are random walks.
 * To retrieve, they must not depend on chance or on an order, so every node founds one with its
 * neighbours; in a large graph, only the nodes that the learned sampler ranks highest do.
 */
public final class Hogt extends GraphNetworkType {
  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 16, new Range(1, 1024), "of nodes and communities")
          .forPrediction(64);
  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer("layers", 2, new Range(1, 32), "rounds of the three steps");
  static final EncoderOption<Integer> HEADS =
      EncoderOption.integer("heads", 2, new Range(1, 64), "of each attention").forPrediction(4);
  static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "the share of states dropped").forPrediction(0.2);
  static final EncoderOption<Sampler.Kind> SAMPLER =
      EncoderOption.choice("sampler", Sampler.Kind.LEARNED, "for a graph without hyperedges")
          .forPrediction(Sampler.Kind.WALKS);
  static final EncoderOption<Double> RATIO =
      EncoderOption.number("ratio", 1, "communities for each node: m / n, or the first k")
          .requiring(ratio -> ratio > 0 && ratio <= 1, "above 0 and at most 1")
          .forPrediction(0.2);
  static final EncoderOption<Integer> MOST_COMMUNITIES =
      EncoderOption.integer("most-communities", 512, new Range(1, 16_384), "sampled in a graph")
          .forPrediction(2048);
  static final EncoderOption<Integer> WALK =
      EncoderOption.integer("walk", 5, new Range(0, 1000), "the steps of a random walk");
  static final EncoderOption<Boolean> AGENT =
      EncoderOption.flag("agent", true, "whether Q-learning moves the learned sampler's k")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);
  static final EncoderOption<CommunityStart.Kind> START =
      EncoderOption.choice("start", CommunityStart.Kind.LEARNED, "a community's first state");
  static final EncoderOption<Boolean> BETWEEN =
      EncoderOption.flag("c2c", true, "whether communities attend to each other");
  static final EncoderOption<Boolean> LOCAL =
      EncoderOption.flag("local", true, "whether nodes also attend to their neighbours");
  static final EncoderOption<Boolean> EDGES =
      EncoderOption.flag("edges", true, "whether nodes are told their edges' labels")
          .forPrediction(false);
  static final EncoderOption<NodePositions.Kind> POSITION =
      EncoderOption.choice("position", NodePositions.Kind.NONE, "the nodes' encoding");
  static final EncoderOption<Integer> POSITION_SIZE =
      EncoderOption.integer("position-size", 8, new Range(1, 128), "its steps or eigenvectors");

  @Override
  public String name() {
    return "hogt";
  }

  @Override
  public String description() {
    return "large graphs and hypergraphs: a transformer that attends through communities";
  }

  @Override
  public Accepts accepts(Options options) {
    Accepts any = Accepts.ANY.ignoringDirection().upTo(options.get(POSITION).mostNodes());
    return options.get(EDGES) ? any : any.ignoringEdgeLabels();
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        WIDTH,
        LAYERS,
        HEADS,
        DROPOUT,
        SAMPLER,
        RATIO,
        MOST_COMMUNITIES,
        WALK,
        AGENT,
        START,
        BETWEEN,
        LOCAL,
        EDGES,
        POSITION,
        POSITION_SIZE,
        NetworkOptions.STRUCTURE.forPrediction(false),
        NetworkOptions.HEAD_LAYERS.withDefault(0),
        TrainingOptions.RATE.forPrediction(0.005),
        TrainingOptions.DECAY.forPrediction(5e-4));
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    options.requireMultiple(WIDTH, HEADS);
    return new HogtNetwork(parameters, options, features);
  }
}
